//! Where a format's reader sends its edges when they are not to be kept.

use std::mem::take;

use hypergraph_core::{Hypergraph, Kind, Vertex};

use crate::blocks::EdgeBlock;
use crate::list::Keys;
use crate::names::NameTable;
use crate::table::StoredIds;
use crate::{Document, Error, Names, ReadOptions, Result};

/// Takes the edges block by block. The reader then returns a document without edges.
pub(crate) struct Outlet<'a> {
    pub(crate) visit: &'a mut dyn FnMut(&Hypergraph) -> Result<()>,
    /// The names so far, numbered as the blocks have them.
    pub(crate) seen: NameTable,
    /// For each vertex of the blocks, that of the document. `None` if they are the same.
    pub(crate) order: Option<Vec<Vertex>>,
    pub(crate) edge_ids: Option<StoredIds>,
}

/// Edges on named vertices. Pins and isolated vertices are keys of `keys`.
#[derive(Default)]
pub(crate) struct NamedEdges {
    pub(crate) edges: EdgeBlock,
    pub(crate) keys: Keys,
    pub(crate) isolated: Vec<u32>,
}

impl NamedEdges {
    /// Hands the edges over and forgets them, if there is an outlet.
    pub(crate) fn drain(
        &mut self,
        outlet: Option<&mut Outlet<'_>>,
        kind: Kind,
        options: &ReadOptions,
    ) -> Result<()> {
        let Some(Outlet { visit, seen, .. }) = outlet else { return Ok(()) };
        let Self { mut edges, keys, mut isolated } = take(self);
        keys.number_in(seen, [&mut edges.pins, &mut isolated]);
        options.check_vertex_count(seen.names().len()).map_err(Error::new)?;
        visit(&edges.into_graph(kind, seen.names().len())?)
    }

    /// Numbers the vertices in the order of their names.
    pub(crate) fn finish(
        mut self,
        mut outlet: Option<&mut Outlet<'_>>,
        kind: Kind,
        options: &ReadOptions,
    ) -> Result<Document> {
        self.drain(outlet.as_deref_mut(), kind, options)?;
        let names = match outlet {
            Some(outlet) => outlet.sort_names(),
            None => self.keys.into_names(&mut self.edges.pins, &self.isolated),
        };
        options.check_vertex_count(names.len()).map_err(Error::new)?;
        Document::new(self.edges.into_graph(kind, names.len())?).with_vertex_names(names)
    }
}

impl Outlet<'_> {
    fn sort_names(&mut self) -> Names {
        let (seen, mut keys) = (take(&mut self.seen).into_names(), Keys::default());
        let order = self.order.insert(seen.iter().map(|name| keys.key(name)).collect());
        drop(seen);
        keys.into_names(order, &[])
    }
}
