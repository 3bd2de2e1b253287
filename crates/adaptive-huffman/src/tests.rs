//! The invariants of the tree, after every symbol and every rescaling.

use alloc::vec::Vec;

use crate::{
    Rule,
    model::Model,
    rescale,
    tree::{Node, ROOT, Tree},
};

fn check(tree: &Tree, counts: &[u32; 256]) {
    for number in tree.nyt..=ROOT {
        let weight = match tree.node(number) {
            Node::Nyt => 0,
            Node::Leaf(symbol) => counts[usize::from(symbol)],
            Node::Internal(left) => {
                let left = usize::from(left);
                assert_eq!(
                    (left % 2, tree.parent(left), tree.parent(left + 1)),
                    (0, number, number)
                );
                tree.weight(left) + tree.weight(left + 1)
            }
        };
        assert_eq!(tree.weight(number), weight);
    }
    assert_eq!(tree.weight(ROOT), counts.iter().sum());

    let is_internal = |number| matches!(tree.node(number), Node::Internal(_));
    let order = |number| (tree.weight(number), tree.rule == Rule::Vitter && is_internal(number));
    assert!((tree.nyt..=ROOT).map(order).is_sorted(), "{:?}", tree.rule);
}

#[test]
fn the_sibling_property_and_vitters_order_always_hold() {
    let mut rng = fastrand::Rng::with_seed(3);
    for rule in [Rule::Fgk, Rule::Vitter] {
        for top in [1, 2, 5, 20, 255] {
            let skewed = |rng: &mut fastrand::Rng| rng.u8(..=top).min(rng.u8(..=top));
            let mut input: Vec<u8> = (0..2500).map(|_| skewed(&mut rng)).collect();
            input.extend((0..=255).cycle().take(700));

            let mut model = Model::new(rule);
            let mut counts = [0; 256];
            for byte in input {
                model.encode(byte, |_, _| {});
                counts[usize::from(byte)] += 1;
                check(&model.tree, &counts);
                if rng.u32(..300) == 0 {
                    rescale::halve(&mut model.tree);
                    model.finish_update::<false>(None, |_, _| {});
                    counts = counts.map(|count| count.div_ceil(2));
                    check(&model.tree, &counts);
                }
            }
        }
    }
}
