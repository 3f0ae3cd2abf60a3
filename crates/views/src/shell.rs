//! Commands for a reader to paste.

/// `words` on one line, quoted so that a POSIX shell reads the same words back.
pub fn command_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+=.,:/@%".contains(c);
    let quote = |word: &str| match word {
        _ if !word.is_empty() && word.chars().all(is_plain) => word.to_owned(),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    };
    words.into_iter().map(|word| quote(word.as_ref())).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_words_that_need_it_are_quoted() {
        let line = super::command_line(["--eps", "1e-3", "a/b.h5:/x", "", "it's $HOME"]);
        assert_eq!(line, r"--eps 1e-3 a/b.h5:/x '' 'it'\''s $HOME'");
    }
}
