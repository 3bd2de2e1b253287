//! Classroom examples, a plain FGK, and the bounds from the papers.

use adaptive_huffman::{AdaptiveHuffman, Codec, Rule};
use codec_testkit::inputs;
use static_huffman::Frequencies;

fn words(rule: Rule, input: &[u8]) -> Vec<String> {
    rule.codewords(input).map(|word| word.to_string()).collect()
}

#[test]
fn classroom_examples() {
    for (input, expected, total) in [
        ("abbccd", "01100001,0 01100010,01,00 01100011,001,100 01100100", 43),
        ("aardvark", "01100001,1,0 01110010,00 01100100,000 01110110,0,10,1100 01101011", 54),
    ] {
        let words = words(Rule::Fgk, input.as_bytes());
        assert_eq!((words.join(","), words.concat().len()), (expected.replace(' ', ""), total));
    }
}

/// Nodes by number, highest first, each found by a linear search.
#[derive(Clone, Copy, Default)]
struct Node {
    weight: u32,
    symbol: Option<u8>,
    /// The index of the right child. The left one is next.
    right: Option<usize>,
}

fn parent(nodes: &[Node], child: usize) -> Option<usize> {
    nodes
        .iter()
        .position(|node| node.right.is_some_and(|right| child == right || child == right + 1))
}

fn plain_fgk(input: &[u8]) -> Vec<String> {
    let mut nodes = vec![Node::default()];
    let send = |&byte: &u8| {
        let known = nodes.iter().position(|node| node.symbol == Some(byte));
        let nyt = nodes.len() - 1;
        let mut word = String::new();
        let mut at = known.unwrap_or(nyt);
        while let Some(above) = parent(&nodes, at) {
            word.insert(0, if nodes[above].right == Some(at) { '1' } else { '0' });
            at = above;
        }
        if known.is_none() {
            word += &format!("{byte:08b}");
            nodes[nyt].right = Some(nyt + 1);
            nodes.extend([Node { symbol: Some(byte), ..Node::default() }, Node::default()]);
        }
        let mut next = known.or(Some(nyt + 1));
        while let Some(mut at) = next {
            let leader = nodes.iter().position(|node| node.weight == nodes[at].weight).unwrap();
            if Some(leader) != parent(&nodes, at) {
                nodes.swap(at, leader);
                at = leader;
            }
            nodes[at].weight += 1;
            next = parent(&nodes, at);
        }
        word
    };
    input.iter().map(send).collect()
}

fn samples() -> [Vec<u8>; 4] {
    let cycle = (0..=255).cycle().take(1500).collect();
    [inputs::text(20_000, 1), inputs::random(3000, 2), inputs::fibonacci(19, 3), cycle]
}

#[test]
fn fgk_sends_what_a_plain_implementation_sends() {
    for input in samples() {
        assert!(words(Rule::Fgk, &input) == plain_fgk(&input));
    }
}

#[test]
fn the_stream_is_those_codewords_in_a_row() {
    let input = inputs::text(30_000, 4);
    assert_ne!(words(Rule::Fgk, &input), words(Rule::Vitter, &input));
    for rule in [Rule::Fgk, Rule::Vitter] {
        let stream = AdaptiveHuffman::new().with_rule(rule).encode_to_vec(&input).unwrap();
        // A mode byte, and lengths of three bytes each.
        let bits: String = stream[7..].iter().map(|byte| format!("{byte:08b}")).collect();
        let expected = words(rule, &input).concat();
        assert!(bits.starts_with(&expected) && bits.len() < expected.len() + 8);
    }
}

#[test]
fn vitter_stays_under_one_bit_a_symbol_above_static_huffman_and_fgk_under_two() {
    let mut sorted = inputs::fibonacci(20, 0);
    sorted.sort_unstable();
    for input in samples().into_iter().chain([sorted]) {
        let frequencies = Frequencies::of_bytes(&input);
        let optimal =
            static_huffman::code(&frequencies).payload_bits(&frequencies).unwrap() as usize;
        for (rule, extra) in [(Rule::Vitter, 1), (Rule::Fgk, 2)] {
            let bits = words(rule, &input).concat().len() - 8 * frequencies.len();
            assert!(bits < optimal + extra * input.len(), "{rule:?}: {bits} for {optimal}");
        }
    }
}

#[test]
fn a_stream_goes_on_through_rescaling() {
    let mut input = inputs::fibonacci(26, 5).repeat(53);
    input.extend(inputs::text(50_000, 6));
    assert!(input.len() > 1 << 24);
    for rule in [Rule::Fgk, Rule::Vitter] {
        let coded = AdaptiveHuffman::new().with_rule(rule).encode_to_vec(&input).unwrap();
        assert!(coded.len() < input.len() / 2);
        assert!(adaptive_huffman::decompress(&coded, input.len()).unwrap() == input);
    }
}
