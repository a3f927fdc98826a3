//! The procedures and constants that other languages come with, and what each comes to here.

use super::names::Names;
use super::tree::{Apply, Brackets, Expression, ExpressionKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `print`, `!`: values, and a line end.
    Print,
    /// `emit`: a byte or a text.
    Emit,
    /// `writeln`, `println`: values with nothing between them, and a line end.
    WriteLine,
    /// The same with no line end, unless the language is PL/0.
    Write,
    Printf,
    Puts,
    /// `read(x)`, `x = nextInt()`
    Read,
    /// Python's, which gives text and may show a prompt.
    Input,
    Scanf,
    /// `inc(x)`, `dec(x)`
    Increase(i32),
    Exit,
    /// `succ(x)`, `pred(x)`
    Step(i32),
    /// `int(x)`, `(int) x`
    Int,
    Ord,
    Chr,
    Str,
    Odd,
    Square,
    Length,
    /// A square root or a power, which is a fraction unless it is made whole.
    Real(&'static str),
    /// The library's procedure of this name does the same.
    Library(&'static str),
    Constant(i32),
    Nothing,
}

/// Their names in small letters, parted by spaces. Any name may stand for a `*`.
#[rustfmt::skip]
const BUILTINS: &[(&str, Builtin)] = {
    use Builtin::*;
    &[
        ("print !", Print), ("emit putchar", Emit), ("puts", Puts),
        ("writeln println system.out.println", WriteLine), ("write system.out.print", Write),
        ("printf system.out.printf system.out.format", Printf),
        ("? read readln readint nextint *.nextint", Read), ("input", Input), ("scanf", Scanf),
        ("inc", Increase(1)), ("dec", Increase(-1)), ("succ", Step(1)), ("pred", Step(-1)),
        ("exit", Exit), ("int integer trunc integer.parseint", Int), ("ord", Ord), ("chr char", Chr),
        ("str inttostr string.valueof integer.tostring", Str), ("odd", Odd), ("sqr", Square),
        ("len length *.length", Length),
        ("sqrt math.sqrt", Real("isqrt")), ("math.pow", Real("pow")),
        ("abs math.abs", Library("abs")), ("min math.min", Library("min")),
        ("max math.max", Library("max")), ("gcd math.gcd", Library("gcd")), ("pow", Library("pow")),
        ("isqrt math.isqrt", Library("isqrt")), ("getc getchar", Library("getc")),
        ("nl", Library("nl")), ("strlen", Library("strlen")), ("sum", Library("sum")),
        ("sort arrays.sort *.sort", Library("sort")), ("reverse *.reverse", Library("reverse")),
        ("eof", Constant(-1)), ("int_max integer.max_value", Constant(i32::MAX)),
        ("int_min integer.min_value", Constant(i32::MIN)), ("*.close", Nothing),
    ]
};

/// What a name or a dotted path stands for, unless the program has given it a meaning.
pub fn of(path: &Expression, names: &Names) -> Option<Builtin> {
    let ExpressionKind::Dot(_, last) = &path.kind else {
        let name = path.name()?;
        let is_free = names.variable(name).is_none() && names.procedure(name).is_none();
        return named(&name.text).filter(|_| is_free);
    };
    let member = last.name().filter(|name| names.variable(name).is_none());
    let on_any = member.and_then(|member| named(&format!("*.{}", member.text)));
    on_any.or_else(|| named(&spelling(path)?))
}

/// What `apply` calls, if that is built in.
pub fn called(apply: &Apply, names: &Names) -> Option<Builtin> {
    let name = apply.callee.name().filter(|name| names.procedure(name).is_none());
    // A variable may be called `sum` or `max`; then `sum(a)` is still the function.
    let hidden = name.and_then(|name| named(&name.text)).filter(|builtin| {
        matches!(builtin, Builtin::Library(_) | Builtin::Length)
            && apply.brackets == Brackets::Round
    });
    of(&apply.callee, names).or(hidden)
}

fn named(name: &str) -> Option<Builtin> {
    let is_it = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    BUILTINS.iter().find(|(names, _)| is_it(names)).map(|it| it.1)
}

/// `System.out.println`
fn spelling(path: &Expression) -> Option<String> {
    match &path.kind {
        ExpressionKind::Dot(left, right) => Some(spelling(left)? + "." + &right.name()?.text),
        _ => Some(path.name()?.text.clone()),
    }
}
