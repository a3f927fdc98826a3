//! The twins in C, Java and JavaScript. Their numbers have 32 bits and wrap: C's with `-fwrapv`,
//! and JavaScript's by `| 0` and `Math.imul`, which also keep V8 to integers.

use super::Language::{self, C, Java, JavaScript};
use super::outline::{Function, Program};
use super::text::{Lines, Phrase, is_comparison, quoted};
use super::tree::{CountedLoop, Expression, Statement, all_statements, always_returns};

const JAVA_MAIN: &str = "  public static void main(String[] arguments) throws java.io.IOException {
    main();
    System.out.write(out.toString().getBytes(\"ISO-8859-1\"));
    System.out.flush();
  }
}";

pub fn write(program: &Program, language: Language) -> String {
    let mut writer = Writer { language, lines: Lines::default(), plain_return: "" };
    writer.declarations(program);
    for function in program.functions.iter().chain([&program.main]) {
        writer.lines.paragraph();
        writer.function(function);
    }
    let end = writer.pick("", JAVA_MAIN, "main();\nprocess.stdout.write(out, \"latin1\");");
    format!("{}\n{end}", writer.lines.text).trim_end().to_owned() + "\n"
}

struct Writer {
    language: Language,
    lines: Lines,
    /// What a `return` without a value becomes in this function.
    plain_return: &'static str,
}

impl Writer {
    fn pick<T>(&self, c: T, java: T, javascript: T) -> T {
        match self.language {
            C => c,
            Java => java,
            _ => javascript,
        }
    }

    fn declarations(&mut self, program: &Program) {
        self.lines.add(self.pick(
            "#include <stdio.h>\n",
            "class Main {\n  static final StringBuilder out = new StringBuilder();",
            "\"use strict\";\n\nlet out = \"\";",
        ));
        self.lines.depth = self.pick(0, 1, 0);
        for constant in &program.constants {
            let (name, value) = (&constant.name, constant.value);
            self.lines.add(self.pick(
                format!("enum {{ {name} = {value} }};"),
                format!("static final int {name} = {value};"),
                format!("const {name} = {value};"),
            ));
        }
        for array in &program.arrays {
            let (name, size) = (&array.name, self.value(&array.size).0);
            self.lines.add(self.pick(
                format!("static int {name}[{size}];"),
                format!("static final int[] {name} = new int[{size}];"),
                format!("const {name} = new Int32Array({size});"),
            ));
        }
        self.variables(self.pick("static int", "static int", "let"), &program.globals);
        for (index, function) in program.functions.iter().enumerate() {
            let is_needed_early =
                program.functions[..index].iter().any(|it| it.calls(&function.name));
            if self.language == C && is_needed_early {
                self.lines.add(self.heading(function) + ";");
            }
        }
    }

    fn variables(&mut self, keyword: &str, names: &[String]) {
        if !names.is_empty() {
            self.lines.add(format!("{keyword} {} = 0;", names.join(" = 0, ")));
        }
    }

    fn heading(&self, function: &Function) -> String {
        let parameter = |name: &String| match function.array_parameters.contains(name) {
            true => format!("{}{name}", self.pick("int *", "int[] ", "")),
            false => format!("{}{name}", self.pick("int ", "int ", "")),
        };
        let parameters = function.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
        let (name, result) = (&function.name, if function.has_result { "int" } else { "void" });
        match self.language {
            C if name == "main" => "int main(void)".to_owned(),
            C if parameters.is_empty() => format!("static {result} {name}(void)"),
            C | Java => format!("static {result} {name}({parameters})"),
            _ => format!("function {name}({parameters})"),
        }
    }

    fn function(&mut self, function: &Function) {
        let is_c_main = self.language == C && function.name == "main";
        self.plain_return = if function.has_result || is_c_main { "return 0;" } else { "return;" };
        self.lines.add(self.heading(function) + " {");
        self.lines.depth += 1;
        let statements = all_statements(&function.body);
        let is_assigned = |name: &str| statements.iter().any(|it| it.assigned() == Some(name));
        let mut locals = function.locals.clone();
        locals.retain(|name| function.mentions(name) || is_assigned(name));
        self.variables(self.pick("int", "int", "let"), &locals);
        function.body.iter().for_each(|statement| self.statement(statement));
        if function.has_result && !always_returns(&function.body) {
            self.lines.add(self.plain_return);
        }
        self.lines.depth -= 1;
        self.lines.add("}");
    }

    fn block(&mut self, opening: String, body: &[Statement]) {
        self.lines.add(opening + " {");
        self.lines.depth += 1;
        body.iter().for_each(|statement| self.statement(statement));
        self.lines.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement) {
        let last_line = match statement {
            Statement::Assign { target, value } => {
                format!("{} = {};", self.value(target).0, self.value(value).0)
            }
            Statement::Call(call) => self.value(call).0 + ";",
            Statement::If { .. } => {
                let (mut rest, mut keyword) = (std::slice::from_ref(statement), "if");
                while let [Statement::If { condition, then, otherwise }] = rest {
                    self.block(format!("{keyword} ({})", self.condition(condition)), then);
                    (rest, keyword) = (otherwise, "} else if");
                }
                if !rest.is_empty() {
                    self.block("} else".to_owned(), rest);
                }
                "}".to_owned()
            }
            Statement::While { condition, body } => {
                self.block(format!("while ({})", self.condition(condition)), body);
                "}".to_owned()
            }
            Statement::Do { body, condition } => {
                self.block("do".to_owned(), body);
                format!("}} while ({});", self.condition(condition))
            }
            Statement::For(counted) => {
                self.block(self.for_heading(counted), &counted.body);
                "}".to_owned()
            }
            Statement::Return { value: Some(value) } => format!("return {};", self.value(value).0),
            Statement::Return { value: None } => self.plain_return.to_owned(),
            Statement::Print { value } => self.output(value, true),
            Statement::Emit { value } => self.output(value, false),
        };
        self.lines.add(last_line);
    }

    fn for_heading(&self, counted: &CountedLoop) -> String {
        let CountedLoop { counter, first, comparison, limit, step, .. } = counted;
        let start = match first.as_name() == Some(counter) {
            true => String::new(),
            false => format!("{counter} = {}", self.value(first).0),
        };
        let test = Phrase::atom(counter).infix(comparison, self.value(limit)).0;
        let advance = match self.unwrapped(step).0.as_str() {
            "1" => "++".to_owned(),
            "-1" => "--".to_owned(),
            step => format!(" += {step}"),
        };
        format!("for ({start}; {test}; {counter}{advance})")
    }

    fn output(&self, value: &Expression, is_line: bool) -> String {
        let text = self.value(value).0;
        let (c, java, javascript) = match (value, is_line) {
            (Expression::String { .. }, true) => {
                ("puts(@);", "out.append(@).append('\\n');", "out += @ + \"\\n\";")
            }
            (Expression::String { .. }, false) => {
                ("fputs(@, stdout);", "out.append(@);", "out += @;")
            }
            (_, true) => {
                ("printf(\"%d\\n\", @);", "out.append(@).append('\\n');", "out += `${@}\\n`;")
            }
            (_, false) => {
                ("putchar(@);", "out.append((char) (@));", "out += String.fromCharCode(@);")
            }
        };
        self.pick(c, java, javascript).replace('@', &text)
    }

    fn condition(&self, condition: &Expression) -> String {
        match condition {
            Expression::Binary { operator, .. } if is_comparison(operator) => self.value(condition),
            _ => self.value(condition).infix(self.pick("!=", "!=", "!=="), Phrase::atom(0)),
        }
        .0
    }

    fn value(&self, expression: &Expression) -> Phrase {
        let may_leave_32_bits = match expression {
            Expression::Binary { operator, .. } => ["+", "-", "/", "%"].contains(&&**operator),
            Expression::Negate { operand } => !matches!(**operand, Expression::Number { .. }),
            _ => false,
        };
        match self.language == JavaScript && may_leave_32_bits {
            true => self.unwrapped(expression).infix("|", Phrase::atom(0)),
            false => self.unwrapped(expression),
        }
    }

    fn unwrapped(&self, expression: &Expression) -> Phrase {
        match expression {
            Expression::Number { value } => Phrase::atom(value),
            Expression::String { bytes } => Phrase::atom(quoted(bytes, |byte| {
                let octal = format!("\\{byte:03o}");
                self.pick(octal.clone(), octal, format!("\\x{byte:02x}"))
            })),
            Expression::Name { name, .. } => Phrase::atom(name),
            Expression::Cell { name, index, .. } => {
                Phrase::atom(format!("{name}[{}]", self.value(index).0))
            }
            Expression::Negate { operand } => self.value(operand).negated(),
            Expression::Call { name, arguments } => {
                Phrase::call(name, arguments.iter().map(|argument| self.value(argument)))
            }
            Expression::Binary { operator, left, right } => self.binary(operator, left, right),
        }
    }

    fn binary(&self, operator: &str, left: &Expression, right: &Expression) -> Phrase {
        let is_sum = |operator: &str| operator == "+" || operator == "-";
        let left = match left {
            // A run of additions is wrapped once, at its end.
            Expression::Binary { operator: inner, .. } if is_sum(operator) && is_sum(inner) => {
                self.unwrapped(left)
            }
            _ => self.value(left),
        };
        let operator = match operator {
            "*" if self.language == JavaScript => {
                return Phrase::call("Math.imul", [left, self.value(right)]);
            }
            "and" => "&",
            "or" => "|",
            "xor" => "^",
            "=" => self.pick("==", "==", "==="),
            "#" => self.pick("!=", "!=", "!=="),
            same => same,
        };
        left.infix(operator, self.value(right))
    }
}
