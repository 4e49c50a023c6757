/// The input as text, with a word for each byte beyond ASCII, so that one mutation can reach a keyword.
pub fn spelled(input: &[u8], words: &[&str]) -> String {
    let mut text = String::new();
    for &byte in input {
        match byte.checked_sub(128) {
            Some(number) => text.push_str(words[usize::from(number) % words.len()]),
            None => text.push(char::from(byte)),
        }
    }
    text
}
