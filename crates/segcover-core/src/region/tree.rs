//! Boxes in a binary tree, which is exact on ticks and needs no stack to search.

use crate::Rect;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Tree<T> {
    /// Each node comes before those below it, and has the position of the first that is not.
    nodes: Vec<(Rect, usize, Option<T>)>,
}

impl<T: Copy> Tree<T> {
    pub(super) fn new(mut items: Vec<(Rect, T)>) -> Self {
        let mut tree = Self { nodes: Vec::with_capacity(2 * items.len()) };
        tree.add(&mut items);
        tree
    }

    fn add(&mut self, items: &mut [(Rect, T)]) {
        let Some(bounds) = Rect::bounding(items.iter().flat_map(|own| [own.0.low(), own.0.high()]))
        else {
            return;
        };
        let (own, middle) = (self.nodes.len(), items.len() / 2);
        self.nodes.push((bounds, 0, (middle == 0).then_some(items[0].1)));
        if middle > 0 {
            let is_wide = bounds.width() >= bounds.height();
            items.select_nth_unstable_by_key(middle, |own| {
                if is_wide { own.0.centre().x } else { own.0.centre().y }
            });
            let (near, far) = items.split_at_mut(middle);
            self.add(near);
            self.add(far);
        }
        self.nodes[own].1 = self.nodes.len();
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        self.nodes.first().map(|node| node.0)
    }

    #[inline]
    pub(super) fn meeting(&self, area: Rect) -> impl Iterator<Item = (Rect, T)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            loop {
                let &(bounds, past, item) = self.nodes.get(next)?;
                let meets = bounds.overlap(area).is_some();
                next = if meets { next + 1 } else { past };
                if let Some(item) = item.filter(|_| meets) {
                    return Some((bounds, item));
                }
            }
        })
    }
}
