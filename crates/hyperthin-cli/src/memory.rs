//! An amount of memory on the command line.

const UNITS: [char; 4] = ['k', 'm', 'g', 't'];

/// The bytes in `512M`, `1.5GiB` or `1000000`. Every unit is a power of 1024.
pub fn parse(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let is_unit = |letter| matches!(unit.strip_prefix(letter), Some("" | "b" | "ib"));
    let power = match unit {
        "" | "b" => Some(0),
        _ => UNITS.into_iter().position(is_unit).map(|index| index as i32 + 1),
    };
    let bytes = number.trim().parse::<f64>().ok().zip(power).map(|(n, p)| n * 1024f64.powi(p));
    let bytes = bytes.filter(|bytes| (1.0..u64::MAX as f64).contains(bytes));
    bytes.map(|bytes| bytes as u64).ok_or("it must be a positive amount, such as 512M or 1.5G")
}
