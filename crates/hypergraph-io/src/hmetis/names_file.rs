//! The file beside an hMETIS file that names its vertices, one a line.

use std::path::{Path, PathBuf};

use crate::blocks::Blocks;
use crate::list::{Separator, Token, Tokens};
use crate::names::NameTable;
use crate::spelling::{Spellings, Style};
use crate::text::write_lines;
use crate::{Error, Names, OutputFile, Result, gzip};

/// Lets a name hold spaces without quotes.
const SEPARATOR: Separator = Separator::Byte(b'\t');

pub(crate) fn beside(path: &Path) -> PathBuf {
    path.with_added_extension("names")
}

/// Writes the names for the hMETIS file at `path`, if it needs them. The caller commits the file.
pub(crate) fn write_names(path: &Path, names: &Names) -> Result<Option<OutputFile>> {
    if names.is_numbered() {
        return Ok(None);
    }
    let path = beside(path);
    let write = || {
        let spellings = Spellings::new(names, Style::line(SEPARATOR));
        let mut file = OutputFile::create(&path)?;
        write_lines(&mut file, names.len(), |index, line| {
            spellings.push(line, index);
            line.push(b'\n');
        })?;
        Ok(Some(file))
    };
    write().map_err(|error: Error| error.in_file(path.display()))
}

/// Reads the `count` names for the hMETIS file at `path`, if they are there.
pub(super) fn read_names(path: &Path, count: usize) -> Result<Option<Names>> {
    // The file may have been packed or unpacked since it was written.
    let repacked = if gzip::has_extension(path) {
        path.with_extension("")
    } else {
        path.with_added_extension("gz")
    };
    let Some(path) = [Some(path.to_owned()), path.canonicalize().ok(), Some(repacked)]
        .into_iter()
        .flatten()
        .map(|path| beside(&path))
        .find(|path| path.exists())
    else {
        return Ok(None);
    };
    parse(&path, count).map(Some).map_err(|error| error.in_file(path.display()))
}

fn parse(path: &Path, count: usize) -> Result<Names> {
    let mut blocks = Blocks::open(path)?;
    let mut table = NameTable::default();
    while let Some(block) = blocks.next_block()? {
        let mut tokens = Tokens::new(SEPARATOR);
        for (number, line) in block.lines() {
            tokens.start(line);
            push_name(&mut table, &mut tokens).map_err(|cause| Error::at(number, cause))?;
        }
    }
    match table.into_names() {
        names if names.len() == count => Ok(names),
        names => Err(Error::new(format_args!("it has {} names for {count} vertices", names.len()))),
    }
}

fn push_name(table: &mut NameTable, tokens: &mut Tokens<'_>) -> Result<(), String> {
    const ONE_NAME: &str = "a line must hold one name; put it in quotes";
    let Some(Token::Name(name)) = tokens.next_token()? else { return Err(ONE_NAME.into()) };
    let next = table.names().len();
    if table.intern(name) != next {
        return Err(format!("the name `{name}` is given twice"));
    }
    tokens.next_token()?.map_or(Ok(()), |_| Err(ONE_NAME.into()))
}
