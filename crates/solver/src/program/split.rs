//! Splitting a command line into words.

/// The words of `line`, unquoted as a POSIX shell would, unless a quote is left open.
///
/// A backslash that a shell would only drop is kept, so that a Windows path stays whole.
pub fn split(line: &str) -> Option<Vec<String>> {
    let characters: Vec<char> = line.chars().collect();
    let mut protected = String::with_capacity(line.len());
    let mut quote = None;
    let mut at = 0;
    while let Some(&character) = characters.get(at) {
        protected.push(character);
        match (character, quote) {
            (_, Some(open)) if character == open => quote = None,
            ('\'' | '"', None) => quote = Some(character),
            ('\\', None | Some('"')) if is_part_of_a_path(&characters, at) => protected.push('\\'),
            ('\\', None | Some('"')) => {
                at += 1;
                protected.extend(characters.get(at));
            }
            _ => {}
        }
        at += 1;
    }
    shlex::split(&protected)
}

/// Whether the backslash at `at` separates folders, and does not escape what follows.
fn is_part_of_a_path(characters: &[char], at: usize) -> bool {
    let starts_name =
        |at: usize| characters.get(at).is_some_and(|&c| c.is_alphanumeric() || "_.".contains(c));
    let starts_word = at == 0 || characters[at - 1].is_whitespace() || characters[at - 1] == '"';
    let starts_share = starts_word && characters.get(at + 1) == Some(&'\\') && starts_name(at + 2);
    let is_last = at + 1 == characters.len();
    cfg!(windows) || starts_name(at + 1) || starts_share || is_last
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        for path in
            [r"C:\Python311\python.exe", r".\.venv\Scripts\_run", r"\\host\share\a", r"C:\dir\"]
        {
            assert_eq!(split(&format!("run {path}")).unwrap(), ["run", path]);
        }
        let quoted = split(r#""C:\Program Files\a.exe" 'D:\my data\b'"#);
        assert_eq!(quoted.unwrap(), [r"C:\Program Files\a.exe", r"D:\my data\b"]);
    }

    #[test]
    #[cfg(not(windows))]
    fn escapes_still_work() {
        let words = split(r#"my\ program \$HOME "a \"b\"" it\'s C:\\a\\b"#);
        assert_eq!(words.unwrap(), ["my program", "$HOME", r#"a "b""#, "it's", r"C:\a\b"]);
        assert_eq!(split("open 'quote"), None);
    }
}
