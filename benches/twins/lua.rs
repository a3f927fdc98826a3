//! The twins in Lua 5.4, with tables, and for LuaJIT, with its C arrays and `bit` library.
//!
//! Lua's numbers do not wrap at 32 bits, so the program must not overflow. Its `//` and `%` round
//! down where enkel0's round towards zero. Where an operand can be negative and that matters, the
//! program says so with the comment `// signed` on that line, and only there the twin pays for it.

use super::Language;
use super::liveness::{Live, live_before, live_within};
use super::outline::{Function, Program};
use super::text::{Lines, Phrase, is_comparison, quoted};
use super::tree::{CountedLoop, Expression, Statement, always_returns};

/// Definitions that a twin starts with if it calls them: the name, for Lua 5.4, and for LuaJIT.
/// Each may use those after it.
const PRELUDE: &[(&str, &str, &str)] = &[
    (
        "zeros",
        "local function zeros(n) local t = {} for i = 0, n - 1 do t[i] = 0 end return t end",
        "local function zeros(n) return require(\"ffi\").new(\"int32_t[?]\", n) end",
    ),
    (
        "remainder",
        "local remainder = math.fmod",
        "local function remainder(a, b) return a - quotient(a, b) * b end",
    ),
    (
        "quotient",
        "local function quotient(a, b) if a ~ b < 0 then return -(-a // b) end return a // b end",
        "local function quotient(a, b) local q = a / b return q < 0 and 0 - floor(-q) or floor(q) end",
    ),
    ("floor", "", "local floor = math.floor"),
    ("bxor", "", "local bxor = bit.bxor"),
    ("bor", "", "local bor = bit.bor"),
    ("band", "", "local band = bit.band"),
    ("char", "local char = string.char", "local char = string.char"),
    ("write", "local write = io.write", "local write = io.write"),
];

pub fn write(program: &Program, language: Language, source: &str) -> String {
    let marked = (1..).zip(source.lines()).filter(|(_, line)| line.ends_with("// signed"));
    let mut writer = Writer {
        is_jit: language == Language::LuaJit,
        signed_lines: marked.map(|(number, _)| number).collect(),
        ..Writer::default()
    };
    writer.program(program);
    let mut text = format!("\n{}", writer.lines.text);
    for &(name, plain, jit) in PRELUDE {
        let mut calls =
            text.match_indices(&format!("{name}(")).map(|(at, _)| at).collect::<Vec<_>>();
        calls.retain(|&at| !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_'));
        if !calls.is_empty() {
            text = format!("{}\n{text}", if writer.is_jit { jit } else { plain });
        }
    }
    text
}

#[derive(Default)]
struct Writer {
    is_jit: bool,
    signed_lines: Vec<usize>,
    lines: Lines,
    /// The function's variables that no `local` or `for` around this statement has declared.
    undeclared: Vec<String>,
    /// Those that were used all the same, and so must be declared at the function's top.
    at_top: Live,
}

impl Writer {
    fn program(&mut self, program: &Program) {
        let attribute = if self.is_jit { "" } else { " <const>" };
        for constant in &program.constants {
            self.lines.add(format!("local {}{attribute} = {}", constant.name, constant.value));
        }
        for array in &program.arrays {
            self.lines.add(format!("local {} = zeros({})", array.name, self.value(&array.size).0));
        }
        self.variables(program.globals.clone());
        let is_needed_early = |index: usize| {
            program.functions[..index].iter().any(|it| it.calls(&program.functions[index].name))
        };
        for index in (0..program.functions.len()).filter(|&index| is_needed_early(index)) {
            self.lines.add(format!("local {}", program.functions[index].name));
        }
        for (index, function) in program.functions.iter().enumerate() {
            let keyword = if is_needed_early(index) { "function" } else { "local function" };
            self.lines.paragraph();
            self.lines.add(format!(
                "{keyword} {}({})",
                function.name,
                function.parameters.join(", ")
            ));
            self.lines.depth += 1;
            self.body(function);
            self.lines.depth -= 1;
            self.lines.add("end");
        }
        self.lines.paragraph();
        self.body(&program.main);
    }

    fn variables(&mut self, names: Vec<String>) {
        if !names.is_empty() {
            let zeros = vec!["0"; names.len()];
            self.lines.add(format!("local {} = {}", names.join(", "), zeros.join(", ")));
        }
    }

    fn body(&mut self, function: &Function) {
        let start = self.lines.text.len();
        self.undeclared = function.locals.clone();
        self.list(&function.body, &Live::new());
        if function.has_result && !always_returns(&function.body) {
            self.lines.add("return 0");
        }
        let body = self.lines.text.split_off(start);
        let at_top = std::mem::take(&mut self.at_top);
        self.variables(at_top.into_iter().collect());
        self.lines.text += &body;
    }

    /// A variable is declared where it is assigned, if its value is not needed after the list.
    fn list(&mut self, list: &[Statement], end: &Live) {
        let undeclared = self.undeclared.clone();
        for (index, statement) in list.iter().enumerate() {
            self.note_uses(statement.operands());
            let mut keyword = "";
            if let Statement::Assign { target: target @ Expression::Name { name, .. }, .. } =
                statement
            {
                if self.undeclared.contains(name)
                    && !end.contains(name)
                    && !self.at_top.contains(name)
                {
                    self.undeclared.retain(|it| it != name);
                    keyword = "local ";
                }
                self.note_uses(vec![target]);
            }
            let after = live_before(&list[index + 1..], end);
            self.statement(statement, keyword, &live_within(statement, &after));
        }
        self.undeclared = undeclared;
    }

    fn note_uses(&mut self, expressions: Vec<&Expression>) {
        let names = expressions.into_iter().flat_map(Expression::names).map(str::to_owned);
        self.at_top.extend(names.filter(|name| self.undeclared.contains(name)));
    }

    fn block(&mut self, opening: String, body: &[Statement], end: &Live) {
        self.lines.add(opening);
        self.lines.depth += 1;
        self.list(body, end);
        self.lines.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement, keyword: &str, within: &Live) {
        let last_line = match statement {
            Statement::Assign { target, value } => {
                format!("{keyword}{} = {}", self.value(target).0, self.value(value).0)
            }
            Statement::Call(call) => self.value(call).0,
            Statement::If { .. } => {
                let (mut rest, mut keyword) = (std::slice::from_ref(statement), "if");
                while let [Statement::If { condition, then, otherwise }] = rest {
                    self.note_uses(vec![condition]);
                    self.block(
                        format!("{keyword} {} then", self.condition(condition)),
                        then,
                        within,
                    );
                    (rest, keyword) = (otherwise, "elseif");
                }
                if !rest.is_empty() {
                    self.block("else".to_owned(), rest, within);
                }
                "end".to_owned()
            }
            Statement::While { condition, body } => {
                self.block(format!("while {} do", self.condition(condition)), body, within);
                "end".to_owned()
            }
            Statement::Do { body, condition } => {
                self.block("repeat".to_owned(), body, within);
                format!("until not ({})", self.condition(condition))
            }
            Statement::For(counted) => {
                let undeclared = self.undeclared.clone();
                self.undeclared.retain(|name| *name != counted.counter);
                self.block(self.for_heading(counted), &counted.body, within);
                self.undeclared = undeclared;
                "end".to_owned()
            }
            Statement::Return { value: Some(value) } => format!("return {}", self.value(value).0),
            Statement::Return { value: None } => "return".to_owned(),
            Statement::Print { value } => format!("write({}, \"\\n\")", self.value(value).0),
            Statement::Emit { value: text @ Expression::String { .. } } => {
                format!("write({})", self.value(text).0)
            }
            Statement::Emit { value } => format!("write(char({}))", self.value(value).0),
        };
        self.lines.add(last_line);
    }

    fn for_heading(&self, counted: &CountedLoop) -> String {
        let limit = self.value(&counted.limit);
        let last = match counted.comparison.as_str() {
            "<" => limit.infix("-", Phrase::atom(1)),
            ">" => limit.infix("+", Phrase::atom(1)),
            _ => limit,
        };
        let step = match self.value(&counted.step).0.as_str() {
            "1" => String::new(),
            step => format!(", {step}"),
        };
        format!("for {} = {}, {}{step} do", counted.counter, self.value(&counted.first).0, last.0)
    }

    fn condition(&self, condition: &Expression) -> String {
        match condition {
            Expression::Binary { operator, .. } if is_comparison(operator) => self.value(condition),
            _ => self.value(condition).infix("~=", Phrase::atom(0)),
        }
        .0
    }

    fn value(&self, expression: &Expression) -> Phrase {
        match expression {
            Expression::Number { value } => Phrase::atom(value),
            Expression::String { bytes } => {
                Phrase::atom(quoted(bytes, |byte| format!("\\x{byte:02x}")))
            }
            Expression::Name { name, .. } => Phrase::atom(name),
            Expression::Cell { name, index, .. } => {
                Phrase::atom(format!("{name}[{}]", self.value(index).0))
            }
            Expression::Negate { operand } => self.value(operand).negated(),
            Expression::Call { name, arguments } => {
                Phrase::call(name, arguments.iter().map(|argument| self.value(argument)))
            }
            Expression::Binary { operator, left, right } => self.binary(
                operator,
                self.value(left),
                self.value(right),
                self.is_signed(expression),
            ),
        }
    }

    fn binary(&self, operator: &str, left: Phrase, right: Phrase, is_signed: bool) -> Phrase {
        let operator = match operator {
            "/" if is_signed => return Phrase::call("quotient", [left, right]),
            "%" if is_signed => return Phrase::call("remainder", [left, right]),
            "/" if self.is_jit => return Phrase::call("floor", [left.infix("/", right)]),
            "and" | "or" | "xor" if self.is_jit => {
                return Phrase::call(&format!("b{operator}"), [left, right]);
            }
            "/" => "//",
            "and" => "&",
            "or" => "|",
            "xor" => "~",
            "=" => "==",
            "#" => "~=",
            same => same,
        };
        left.infix(operator, right)
    }

    fn is_signed(&self, expression: &Expression) -> bool {
        expression.nodes().iter().any(|node| match node {
            Expression::Name { line, .. } | Expression::Cell { line, .. } => {
                self.signed_lines.contains(line)
            }
            _ => false,
        })
    }
}
