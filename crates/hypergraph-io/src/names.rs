use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;

use crate::document::Whole;
use crate::text::canonical_integer;
use crate::{Error, Result};

/// The name of a vertex or an edge. The integer 2 and the text "2" are different names.
///
/// Integers sort before texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Name<'a> {
    /// A whole number.
    Integer(i64),
    /// Any text.
    Text(&'a str),
}

impl<'a> Name<'a> {
    /// The name that `text` spells in a format without types: an integer if it prints back as the
    /// same text, so that `7` is one and `007` is not.
    pub fn parse(text: &'a str) -> Self {
        canonical_integer(text.as_bytes()).map_or(Self::Text(text), Self::Integer)
    }

    /// The name as a format without types gives it back.
    pub(crate) fn untyped(self) -> Self {
        match self {
            Self::Text(text) => Self::parse(text),
            Self::Integer(_) => self,
        }
    }
}

impl From<i64> for Name<'_> {
    fn from(number: i64) -> Self {
        Self::Integer(number)
    }
}

impl<'a> From<&'a str> for Name<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

/// Distinct names, one for each index. The names 1 to n take no memory.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The list starts with the integers from 1 to this; `entries` follow them.
    numbered: usize,
    entries: Vec<Entry>,
    text: String,
    /// Those of a component remember the others, as files of labels and features may have them too.
    pub(crate) whole: Option<Arc<Whole>>,
}

#[derive(Clone, Copy, Debug)]
enum Entry {
    Integer(i64),
    Text { start: usize, end: usize },
}

impl Names {
    /// The integers from 1 to `count`.
    pub fn numbered(count: usize) -> Self {
        Self { numbered: count, ..Self::default() }
    }

    /// The given names, in order.
    ///
    /// # Errors
    /// If a name repeats.
    pub fn new<'a>(names: impl IntoIterator<Item = impl Into<Name<'a>>>) -> Result<Self> {
        let mut table = NameTable::default();
        for (index, name) in names.into_iter().map(Into::into).enumerate() {
            if table.intern(name) != index {
                return Err(Error::new(format_args!("the name `{name}` is given twice")));
            }
        }
        Ok(table.into_names())
    }

    pub(crate) fn from_distinct<'a>(names: impl IntoIterator<Item = Name<'a>>) -> Self {
        let mut list = Self::default();
        names.into_iter().for_each(|name| list.push(name));
        list
    }

    fn push(&mut self, name: Name<'_>) {
        match name {
            Name::Integer(number) if self.is_numbered() && number == self.numbered as i64 + 1 => {
                self.numbered += 1;
            }
            Name::Integer(number) => self.entries.push(Entry::Integer(number)),
            Name::Text(text) => {
                let start = self.text.len();
                self.text.push_str(text);
                self.entries.push(Entry::Text { start, end: self.text.len() });
            }
        }
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.numbered + self.entries.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the names are the integers 1, 2, 3 and so on, in that order.
    pub fn is_numbered(&self) -> bool {
        self.entries.is_empty()
    }

    /// The name at `index`.
    pub fn get(&self, index: usize) -> Option<Name<'_>> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The index of the name that `text` spells. Where both the integer 2 and the text "2" are
    /// names, `2` is the integer. Takes linear time; for many look-ups use [`Self::finder`].
    ///
    /// ```
    /// let names = hypergraph_io::Names::new(["ann", "7"])?;
    /// assert_eq!([names.find("7"), names.find("07")], [Some(1), None]);
    /// assert_eq!(["7", "07"].map(names.finder()), [Some(1), None]);
    /// # Ok::<(), hypergraph_io::Error>(())
    /// ```
    pub fn find(&self, text: &str) -> Option<usize> {
        let position = |wanted| self.iter().position(|name| name == wanted);
        position(Name::parse(text)).or_else(|| position(Name::Text(text)))
    }

    /// A function that answers as [`Self::find`] does, in constant time.
    pub fn finder(&self) -> impl Fn(&str) -> Option<usize> + '_ {
        let indices: foldhash::HashMap<Name<'_>, usize> = self.iter().zip(0..).collect();
        move |text| {
            indices.get(&Name::parse(text)).or_else(|| indices.get(&Name::Text(text))).copied()
        }
    }

    /// Every name, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Name<'_>> + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> Name<'_> {
        match index.checked_sub(self.numbered).map(|entry| self.entries[entry]) {
            None => Name::Integer(index as i64 + 1),
            Some(Entry::Integer(number)) => Name::Integer(number),
            Some(Entry::Text { start, end }) => Name::Text(&self.text[start..end]),
        }
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        let rest = self.numbered..self.len();
        (self.numbered, self.len()) == (other.numbered, other.len())
            && rest.into_iter().all(|index| self.at(index) == other.at(index))
    }
}

impl Eq for Names {}

/// Numbers names in the order in which they first come.
#[derive(Default)]
pub(crate) struct NameTable {
    names: Names,
    /// Each name past the numbered ones, with its hash, so that growing reads no names.
    indices: HashTable<(u64, usize)>,
    hasher: foldhash::fast::RandomState,
    /// For small integers, the index plus 1, or 0 if it must be looked up. Saves cache misses.
    small: Vec<u32>,
}

impl NameTable {
    pub(crate) fn intern(&mut self, name: Name<'_>) -> usize {
        if let Name::Integer(number @ 1..) = name {
            if self.names.is_numbered() && number == self.names.numbered as i64 + 1 {
                self.names.push(name);
            }
            if number <= self.names.numbered as i64 {
                return number as usize - 1;
            }
        }
        // The bound keeps the array in proportion to the number of names.
        let slot = match name {
            Name::Integer(number) => usize::try_from(number).ok(),
            Name::Text(_) => None,
        };
        let Some(slot) = slot.filter(|&slot| slot <= 4 * self.names.len()) else {
            return self.intern_by_hash(name);
        };
        if slot >= self.small.len() {
            self.small.resize(slot + 1, 0);
        }
        if let Some(index) = self.small[slot].checked_sub(1) {
            return index as usize;
        }
        let index = self.intern_by_hash(name);
        self.small[slot] = u32::try_from(index + 1).unwrap_or(0);
        index
    }

    fn intern_by_hash(&mut self, name: Name<'_>) -> usize {
        let Self { names, indices, hasher, .. } = self;
        let hash = hasher.hash_one(name);
        let is_same = |&(other, index): &(u64, usize)| other == hash && names.at(index) == name;
        if let Some(&(_, index)) = indices.find(hash, is_same) {
            return index;
        }
        let index = names.len();
        names.push(name);
        indices.insert_unique(hash, (hash, index), |entry| entry.0);
        index
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn into_names(self) -> Names {
        self.names
    }
}
