//! Readers of flags' values. Each says what it wanted, and clap adds the flag's name.

use std::ffi::OsStr;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use clap::builder::{PossibleValue, TypedValueParser};
use monodrome_base::limits::{MAX_PICTURE_SIDE, MAX_SPAN, MIN_SPAN};

use crate::scene::{Cut, Number, Path};

/// A value, or what is wrong with its text.
pub type Parsed<T> = Result<T, String>;

/// A real number, also as an expression such as `1/3` or `2pi`.
pub fn finite(text: &str) -> Parsed<f64> {
    let exact = || Some(text.parse::<Number>().ok()?.to_complex()).filter(|z| z.im == 0.0);
    let value = text.trim().parse().ok().or_else(|| exact().map(|z| z.re));
    value.filter(|value| value.is_finite()).ok_or_else(|| "expected a finite real number".into())
}

/// A number above zero.
pub fn positive(text: &str) -> Parsed<f64> {
    let value = finite(text).ok().filter(|&value| value > 0.0);
    value.ok_or_else(|| "expected a finite number above zero".into())
}

/// A number in `range`.
pub fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Parsed<f64> + Clone {
    let plain = |end: f64| match end == 0.0 || (1e-3..1e5).contains(&end.abs()) {
        true => format!("{end}"),
        false => format!("{end:e}"),
    };
    move |text| {
        let value = finite(text).ok().filter(|value| range.contains(value));
        value.ok_or_else(|| limits("a number", plain(*range.start()), plain(*range.end())))
    }
}

/// A whole number in `range`.
pub fn count(range: RangeInclusive<u32>) -> impl Fn(&str) -> Parsed<u32> + Clone {
    move |text| {
        let value = text.trim().parse().ok().filter(|value| range.contains(value));
        value.ok_or_else(|| limits("a whole number", range.start(), range.end()))
    }
}

fn limits(what: &str, low: impl Display, high: impl Display) -> String {
    format!("expected {what} within the limits {low} to {high}")
}

/// `WxH` in pixels, or one number for a square.
pub fn size(text: &str) -> Parsed<[u32; 2]> {
    let (width, height) = text.split_once(['x', 'X', '×', ',']).unwrap_or((text, text));
    let side =
        |text| count(1..=MAX_PICTURE_SIDE)(text).map_err(|why| why + " for each side of WxH");
    Ok([side(width)?, side(height)?])
}

/// `W,H`, or one number for a square.
pub fn span(text: &str) -> Parsed<[f64; 2]> {
    let (width, height) = text.split_once([',', 'x', '×']).unwrap_or((text, text));
    let side = within(MIN_SPAN..=MAX_SPAN);
    Ok([side(width)?, side(height)?])
}

/// An angle or a distance in the view.
pub fn view_number(text: &str) -> Parsed<f32> {
    within(-1e6..=1e6)(text).map(|value| value as f32)
}

/// `N` numbers with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Parsed<[f32; N]> {
    let all = text.split(',').map(view_number).collect::<Parsed<Vec<_>>>()?;
    all.try_into().map_err(|_| format!("expected {N} numbers with commas between them"))
}

/// `NAME=VALUE`.
pub fn assignment(text: &str) -> Parsed<(String, Number)> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as a=1+2i")?;
    Ok((name.trim().to_owned(), parsed(value)?))
}

/// Two names with a comma between them.
pub fn variables(text: &str) -> Parsed<[String; 2]> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [base, dependent] if base != dependent && !base.is_empty() && !dependent.is_empty() => {
            Ok([base.to_owned(), dependent.to_owned()])
        }
        _ => Err("expected two different names, such as z,w".into()),
    }
}

/// sRGB as six hexadecimal digits, with or without `#`, or `black` or `white`.
pub fn colour(text: &str) -> Parsed<[u8; 3]> {
    let digits = match text.to_lowercase().as_str() {
        "black" => "000000",
        "white" => "ffffff",
        _ => text.trim_start_matches('#'),
    };
    let plain = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| plain);
    let [_, rgb @ ..] =
        value.ok_or("expected black, white or RRGGBB in hexadecimal")?.to_be_bytes();
    Ok(rgb)
}

/// A plane's normal and offset.
pub fn cut(text: &str) -> Parsed<Cut> {
    match numbers(text)? {
        [0.0, 0.0, 0.0, _] => Err("the normal X,Y,Z must not be zero".into()),
        [x, y, z, offset] => Ok(Cut::new([x, y, z], offset)),
    }
}

/// Complex numbers with commas between them, measured from the first so that none is rounded away.
pub fn path(closed: bool) -> impl Fn(&str) -> Parsed<Path> + Clone {
    move |text| {
        let corners = text.split(',').map(parsed).collect::<Parsed<Vec<Number>>>()?;
        if closed && corners.len() < 3 {
            return Err("expected at least three corners, such as 1,i,-1,-i".into());
        }
        let origin = corners[0].clone();
        let points = corners.iter().map(|corner| (&corner.0 - &origin.0).to_complex()).collect();
        Ok(Path::new(origin, points, closed))
    }
}

/// An open path that has a length.
pub fn line(text: &str) -> Parsed<Path> {
    let line = path(false)(text)?;
    if line.points.len() < 2 {
        Err("expected at least two corners, such as -1,1".into())
    } else {
        Ok(line)
    }
}

/// Whatever `read` accepts, or a word that takes back what a scene file has set.
pub fn or_off<T>(
    read: impl Fn(&str) -> Parsed<T> + Clone,
) -> impl Fn(&str) -> Parsed<Option<T>> + Clone {
    move |text| match text.to_lowercase().as_str() {
        "off" | "none" | "all" | "auto" => Ok(None),
        _ => read(text).map(Some),
    }
}

/// A value that knows how to read itself.
pub fn parsed<T: FromStr<Err: Display>>(text: &str) -> Parsed<T> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

/// Reads one of a list of values by the name that the function gives. Help and completions show them.
#[derive(Clone)]
pub struct NamedChoice<T: 'static>(pub &'static [T], pub fn(&T) -> &'static str);

impl<T: FromStr<Err: Display> + Clone + Send + Sync> TypedValueParser for NamedChoice<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        parsed.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(self.1).map(PossibleValue::new)))
    }
}
