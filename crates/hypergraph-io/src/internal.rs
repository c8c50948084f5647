//! What hyperthin's crates share among themselves. It is not part of the API, and any release may
//! change it.

pub use crate::document::Component;
pub use crate::labels::{commit_together, label_file, score_file};
pub use crate::output::write_beside;
pub use crate::part_file::{read_parts, write_parts_in_order};
pub use crate::vertex_map::VertexMap;
