//! Code and a rule go in; the code comes out with the rule applied wherever it fits.

use crate::code::{Item, Op};

/// Replaces the last few instructions by fewer, so that rewriting always comes to an end.
pub struct Rewrite {
    count: usize,
    replacement: Vec<Op>,
}

/// A rule's answer: put `replacement` in place of the last `count` instructions.
pub fn replace<const N: usize>(count: usize, replacement: [Op; N]) -> Option<Rewrite> {
    assert!(N < count, "a rule must shorten the code");
    Some(Rewrite { count, replacement: replacement.to_vec() })
}

/// Copies `code`, and after each instruction lets `rule` rewrite the end of the copy.
///
/// The rule sees its own results, so one sweep turns `1 + 2 + 3` into `6`. It sees labels too, and
/// no pattern has one, so it never joins instructions that a jump could come between.
pub fn slide(code: &[Item], rule: fn(&[Op]) -> Option<Rewrite>) -> Vec<Item> {
    let (mut ops, mut spans) = (Vec::with_capacity(code.len()), Vec::with_capacity(code.len()));
    for item in code {
        ops.push(item.op);
        spans.push(item.span);
        while let Some(Rewrite { count, replacement }) = rule(&ops) {
            let start = ops.len() - count;
            ops.splice(start.., replacement);
            spans.truncate(ops.len());
        }
    }
    ops.into_iter().zip(spans).map(|(op, span)| Item { op, span }).collect()
}
