//! Reads a table of orders, and writes it as a list with one order a line.

use hypergraph_io::{Format, ReadOptions, Result, WriteOptions, read_from, write_to};

const TABLE: &str = "\
order,product
501,tea
501,jam
502,jam
502,oats
502,milk
";

fn main() -> Result<()> {
    let loaded = read_from(TABLE.as_bytes(), &ReadOptions::new())?;
    println!("read as {}", loaded.reading());
    write_to(std::io::stdout(), loaded.document(), &WriteOptions::new().format(Format::List))?;
    Ok(())
}
