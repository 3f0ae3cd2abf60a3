//! As much of Python's literal syntax as a header uses.

const MAX_NESTING: usize = 8;

#[derive(Debug, PartialEq)]
pub(super) enum Literal<'a> {
    Text(&'a str),
    /// A number, `True` or `False`.
    Word(&'a str),
    /// A tuple or a list, or the keys and values of a dictionary in turn.
    Items(Vec<Literal<'a>>),
}

impl<'a> Literal<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        Self::parse_start(text, 0).map(|(literal, _)| literal)
    }

    fn parse_start(text: &'a str, depth: usize) -> Option<(Self, &'a str)> {
        let text = text.trim_start();
        match text.chars().next()? {
            quote @ ('\'' | '"') => {
                text[1..].split_once(quote).map(|(inside, rest)| (Self::Text(inside), rest))
            }
            '(' | '[' | '{' if depth < MAX_NESTING => {
                let (mut items, mut rest) = (Vec::new(), &text[1..]);
                loop {
                    rest = rest.trim_start_matches([' ', '\n', ',', ':']);
                    if let Some(rest) = rest.strip_prefix([')', ']', '}']) {
                        return Some((Self::Items(items), rest));
                    }
                    let (item, after) = Self::parse_start(rest, depth + 1)?;
                    items.push(item);
                    rest = after;
                }
            }
            _ => {
                let end = text.find(|letter: char| !letter.is_ascii_alphanumeric())?;
                (end > 0).then(|| (Self::Word(&text[..end]), &text[end..]))
            }
        }
    }

    pub(super) fn items(&self) -> Option<&[Self]> {
        if let Self::Items(items) = self { Some(items) } else { None }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Self> {
        let mut entries = self.items()?.chunks_exact(2);
        entries.find(|entry| entry[0] == Literal::Text(key)).map(|entry| &entry[1])
    }

    /// A tuple of lengths. Python 2 ended long integers in `L`.
    pub(super) fn shape(&self) -> Option<Vec<usize>> {
        let length = |item: &Self| match item {
            Self::Word(digits) => digits.trim_end_matches('L').parse().ok(),
            _ => None,
        };
        self.items()?.iter().map(length).collect()
    }
}
