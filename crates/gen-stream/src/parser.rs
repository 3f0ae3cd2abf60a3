//! A recursive descent over this grammar:
//!
//! ```text
//! sequence = item { "|" [count] item }
//! item     = "(" sequence ")" [count] | block [count]
//! block    = member { "#" member }            the "#" may be left out next to an "n"
//! member   = "n" | name [ "[" range { "," range } "]" ]
//! name     = number | "-" number | number "c" number
//! range    = number [ ":" number ]
//! count    = "{" number "}"
//! ```

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::ErrorKind::{self, Expected};
use crate::Schedule;
use crate::error::Fault;
use crate::schedule::{BlockSyntax, Item, Name, Term};

pub(crate) fn parse(text: &str) -> Result<(Vec<BlockSyntax>, Vec<Item>), Fault> {
    let mut parser = Parser { text, at: 0, blocks: Vec::new() };
    parser.advance(0);
    let items = parser.sequence(0)?;
    match parser.peek() {
        None => Ok((parser.blocks, items)),
        Some(_) => Err((parser.at, parser.expected_after(&items, false))),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// The byte where the next token starts.
    at: usize,
    blocks: Vec<BlockSyntax>,
}

impl Parser<'_> {
    fn sequence(&mut self, depth: usize) -> Result<Vec<Item>, Fault> {
        let mut items = vec![self.item(depth)?];
        while self.eat('|') {
            self.duration()?;
            items.push(self.item(depth)?);
        }
        Ok(items)
    }

    fn item(&mut self, depth: usize) -> Result<Item, Fault> {
        let at = self.at;
        if !self.eat('(') {
            let block = self.block()?;
            self.blocks.push(block);
            self.duration()?;
            return Ok(Item::Block(self.blocks.len() - 1));
        }
        if depth == Schedule::MAX_DEPTH {
            return Err((at, ErrorKind::TooDeep));
        }
        let items = self.sequence(depth + 1)?;
        self.close(at, ')', self.expected_after(&items, true))?;
        Ok(Item::Group { at, items, count: self.count()? })
    }

    /// Reads the duration, if there is one, of the block read last.
    fn duration(&mut self) -> Result<(), Fault> {
        let at = self.at;
        if let Some(duration) = self.count()?
            && let Some(block) = self.blocks.last_mut()
            && block.duration.replace(duration).is_some()
        {
            return Err((at, ErrorKind::SecondDuration));
        }
        Ok(())
    }

    fn block(&mut self) -> Result<BlockSyntax, Fault> {
        let start = self.at;
        if matches!(self.peek(), None | Some('|' | ')' | '{')) {
            return Err((start, ErrorKind::EmptyBlock));
        }
        let (mut terms, mut noise) = (Vec::new(), false);
        loop {
            let goes_on = if self.eat('n') {
                noise = true;
                matches!(self.peek(), Some('0'..='9' | '-'))
            } else {
                terms.push(self.term()?);
                self.peek() == Some('n')
            };
            if !goes_on && !self.eat('#') {
                return Ok(BlockSyntax { span: start..self.at, terms, noise, duration: None });
            }
        }
    }

    fn term(&mut self) -> Result<Term, Fault> {
        let at = self.at;
        let name = if self.eat('-') {
            match self.number("the digits of a connection's label")? {
                0 | 1 => return Err((at, Expected("a label of -2 or below; noise is written n"))),
                label => Name::Connection(label),
            }
        } else {
            let cluster = self.number("a cluster, a connection or n")?;
            match self.eat('c') {
                true => Name::Between(cluster, self.number("the connection's other cluster")?),
                false => Name::Cluster(cluster),
            }
        };
        let (open, mut cores) = (self.at, Vec::new());
        if self.eat('[') {
            while cores.is_empty() || self.eat(',') {
                cores.push((self.at, self.range()?));
            }
            self.close(open, ']', Expected("`,` or `]`"))?;
        }
        Ok(Term { at, name, cores })
    }

    fn range(&mut self) -> Result<RangeInclusive<usize>, Fault> {
        let at = self.at;
        let first = self.number("a core's number")?;
        let last = if self.eat(':') { self.number("the range's last core")? } else { first };
        if first <= last { Ok(first..=last) } else { Err((at, ErrorKind::BackwardRange)) }
    }

    fn count(&mut self) -> Result<Option<u64>, Fault> {
        let open = self.at;
        if !self.eat('{') {
            return Ok(None);
        }
        let count = self.number("a whole number of 0 or more")?;
        self.close(open, '}', Expected("`}`"))?;
        Ok(Some(count))
    }

    fn number<T: FromStr>(&mut self, what: &'static str) -> Result<T, Fault> {
        let rest = &self.text[self.at..];
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        if digits.is_empty() {
            return Err((self.at, Expected(what)));
        }
        let number = digits.parse().map_err(|_| (self.at, ErrorKind::TooLarge))?;
        self.advance(digits.len());
        Ok(number)
    }

    /// Requires the bracket that closes the one at `open`.
    fn close(&mut self, open: usize, bracket: char, otherwise: ErrorKind) -> Result<(), Fault> {
        if self.eat(bracket) {
            return Ok(());
        }
        Err(if self.peek().is_none() { (open, ErrorKind::Unclosed) } else { (self.at, otherwise) })
    }

    /// What could have followed `items`.
    fn expected_after(&self, items: &[Item], in_group: bool) -> ErrorKind {
        let complete = matches!(items.last(), Some(Item::Group { .. }))
            || self.text[..self.at].trim_end().ends_with('}');
        Expected(match (complete, in_group) {
            (false, false) => "`#`, `|` or the end",
            (false, true) => "`#`, `|` or `)`",
            (true, false) => "`|` or the end",
            (true, true) => "`|` or `)`",
        })
    }

    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn eat(&mut self, token: char) -> bool {
        let found = self.peek() == Some(token);
        if found {
            self.advance(token.len_utf8());
        }
        found
    }

    /// Moves past `bytes` and the spaces after them.
    fn advance(&mut self, bytes: usize) {
        self.at = self.text.len() - self.text[self.at + bytes..].trim_start().len();
    }
}
