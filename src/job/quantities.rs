//! The quantities that one quote prices.

use std::num::NonZeroUsize;
use std::str::FromStr;

use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, ErrorKind, Item};

/// Numbers of parts or, for an order or a kit, of sets. The default is a single 1.
///
/// ```
/// use preform_nest::job::Quantities;
///
/// assert_eq!("10, 50,100".parse::<Quantities>()?, Quantities::new([10, 50, 100])?);
/// assert!("1,000".parse::<Quantities>().is_err());
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantities {
    /// As they were given. There is at least one.
    list: Vec<NonZeroUsize>,
}

impl Quantities {
    /// The most in one quote. Each has tape of its own, and for an order a search of its own.
    pub const MOST: usize = 100;

    /// They keep their order.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`] unless there are 1 to [`Self::MOST`], each from 1 to [`Item::MOST_PARTS`].
    pub fn new(quantities: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let mut list = Vec::new();
        for quantity in quantities.into_iter().take(Self::MOST + 1) {
            let usable = NonZeroUsize::new(quantity).filter(|_| quantity <= Item::MOST_PARTS);
            list.push(usable.ok_or_else(|| unusable(&quantity.to_string()))?);
        }
        if !(1..=Self::MOST).contains(&list.len()) {
            return Err(refusal(format!("a quote takes 1 to {} quantities", Self::MOST), "Give them as in 10,50,100."));
        }
        Ok(Self { list })
    }

    pub(super) fn as_slice(&self) -> &[NonZeroUsize] {
        &self.list
    }
}

impl Default for Quantities {
    fn default() -> Self {
        Self { list: vec![NonZeroUsize::MIN] }
    }
}

/// Commas, semicolons or blanks stand between the numbers.
impl FromStr for Quantities {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_separator = |character: char| matches!(character, ',' | ';') || character.is_whitespace();
        let mut quantities = Vec::new();
        for word in text.split(is_separator).filter(|word| !word.is_empty()) {
            // A leading zero is the sign of a separator between thousands, as in 1,050.
            let number = word.parse().ok().filter(|_| !word.starts_with('0'));
            quantities.push(number.ok_or_else(|| unusable(word))?);
        }
        Self::new(quantities)
    }
}

fn unusable(word: &str) -> Error {
    let remedy = format!(
        "Give whole numbers from 1 to {}, without separators between thousands, as in 10,50,1000.",
        Item::MOST_PARTS
    );
    refusal(format!("{} is no quantity", quoted(word)), &remedy)
}

fn refusal(cause: String, remedy: &str) -> Error {
    Error::new(ErrorKind::InvalidSetting, cause, Remedy::new(remedy).by(&["quantities"]))
}
