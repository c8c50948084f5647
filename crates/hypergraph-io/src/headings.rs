//! Compares headings with words, whatever their letter case, spaces and punctuation.

/// A heading in lower case, without spaces and punctuation.
pub(crate) fn plain(cell: &[u8]) -> String {
    let text = String::from_utf8_lossy(&cell[..cell.len().min(64)]).to_lowercase();
    text.chars().filter(|character| character.is_alphanumeric()).collect()
}

/// Whether the heading is one of these words, perhaps as in `Edge ID` or `nodes`.
pub(crate) fn is_one_of(cell: &[u8], words: &str) -> bool {
    let heading = plain(cell);
    let suffixes = ["", "s", "id", "ids", "name", "no", "number", "index", "label"];
    let is_word = |word| heading.strip_prefix(word).is_some_and(|rest| suffixes.contains(&rest));
    words.split_whitespace().any(is_word)
}

/// Whether one of these words is a part of the heading, as `item` is of `itemDescription`.
pub(crate) fn mentions(heading: &str, words: &str) -> bool {
    let mut spaced = String::new();
    for character in heading.chars().take(64) {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(character);
    }
    spaced.split(|c: char| !c.is_alphabetic()).any(|part| is_one_of(part.as_bytes(), words))
}

pub(crate) fn is_plural(heading: &str) -> bool {
    plain(heading.as_bytes()).ends_with('s')
}

/// The column that a flag names, by its number from 1 or by its heading in any letter case.
pub(crate) fn position(headings: &[String], choice: &str) -> Option<usize> {
    let wanted = choice.trim().to_lowercase();
    let by_number = wanted.parse::<usize>().ok().filter(|n| (1..=headings.len()).contains(n));
    let by_name = || headings.iter().position(|heading| heading.to_lowercase() == wanted);
    by_number.map(|number| number - 1).or_else(by_name)
}
