//! Comparing the words that people type with the words that we know, and quoting them back.

/// Whether two words differ only in letter case, separators, or British and American spelling.
pub fn same_word(a: &str, b: &str) -> bool {
    normalised(a) == normalised(b)
}

/// The one of `known` that `word` is most likely a misspelling of, if any is close.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = normalised(&excerpt(word));
    let distance = |other: &'a str| (strsim::damerau_levenshtein(&word, &normalised(other)), other);
    let (edits, best) = known.into_iter().map(distance).min()?;
    (edits <= (word.chars().count() / 3).clamp(1, 3)).then_some(best)
}

/// The start of a user's text, short enough for a message and with no codes that a terminal obeys.
pub fn excerpt(text: &str) -> String {
    let mut letters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut start: String = letters.by_ref().take(60).collect();
    start.extend(letters.next().map(|_| '…'));
    start
}

/// The form in which words are compared: lower case, no separators, one spelling.
fn normalised(word: &str) -> String {
    let word = word.trim().to_lowercase().replace(['-', '_', ' '], "");
    word.replace("color", "colour")
        .replace("centre", "center")
        .replace("gray", "grey")
        .replace("disk", "disc")
}
