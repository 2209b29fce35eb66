//! A plus in a URL stands for a blank. In a layup that would silently turn the two plies `+-45` into the one `-45`.

/// Whether a `+` in this value of `layup`, as it stands in the URL, may be meant as part of a ± sign.
pub fn may_lose_a_ply(encoded: &str) -> bool {
    // Hexadecimal digits may be in either case, and these signs may be encoded or not.
    let text = encoded.to_ascii_uppercase().replace("%2D", "-").replace("%2F", "/");
    if text.contains("-+") || text.contains("-/+") {
        return true;
    }
    // A form's encoder leaves no comma as it is, and a person who types a blank after one types it after all.
    let commas = text.matches("%2C").count() + text.matches("%3B").count();
    let commas_with_blank = text.matches("%2C+").count() + text.matches("%3B+").count();
    let has_blanks_after_commas = commas == commas_with_blank;
    let is_blank_after = |before: &str| {
        let ends_with_any = |endings: &[&str]| endings.iter().any(|ending| before.ends_with(ending));
        let follows_comma = ends_with_any(&["%2C", "%3B"]);
        let is_at_start_of_ply =
            before.is_empty() || follows_comma || ends_with_any(&["[", "(", ",", ";", "/", "+", "%5B", "%28", "%20"]);
        // As in `45 / -45`.
        let is_around_slash = before.ends_with("+/");
        !is_at_start_of_ply || is_around_slash || (follows_comma && has_blanks_after_commas)
    };
    let signs = text.match_indices("+-").chain(text.match_indices("+/-"));
    signs.map(|(at, sign)| (&text[..at], sign)).any(|(before, sign)| sign == "+/-" || !is_blank_after(before))
}

#[cfg(test)]
mod tests {
    use super::may_lose_a_ply;

    #[test]
    fn only_a_plus_that_could_be_a_sign_is_refused() {
        for sign in [
            "+-45",
            "[0/+-45]s",
            "%5b+-45/0%5ds",
            "0%2f+-45",
            "%28+%2D45%29",
            "0,+-45",
            "0%2C90%2C+-45",
            "-+45",
            "+%2F-45",
            "0++-45",
            "0%20+-45",
        ] {
            assert!(may_lose_a_ply(sign), "{sign}");
        }
        for blank in ["0+45+-45+90", "0%2C+45%2C+-45", "45+%2F+-45", "%5B0%2F%2B-45%5Ds", "0,+45", "%5B0%2F90%5D+s"] {
            assert!(!may_lose_a_ply(blank), "{blank}");
        }
    }
}
