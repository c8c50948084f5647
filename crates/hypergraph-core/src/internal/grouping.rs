/// A counting sort: the offsets and items of `count` lists, from pairs of a list and an item.
pub fn group<T: Copy + Default>(
    count: usize,
    pairs: impl Iterator<Item = (usize, T)> + Clone,
) -> (Vec<usize>, Vec<T>) {
    let mut offsets = vec![0; count + 1];
    pairs.clone().for_each(|(list, _)| offsets[list + 1] += 1);
    // Entry `list + 1` moves from the start of the list to its end as the list fills.
    let mut total = 0;
    for offset in &mut offsets[1..] {
        total += std::mem::replace(offset, total);
    }
    let mut items = vec![T::default(); total];
    pairs.for_each(|(list, item)| {
        items[offsets[list + 1]] = item;
        offsets[list + 1] += 1;
    });
    (offsets, items)
}
