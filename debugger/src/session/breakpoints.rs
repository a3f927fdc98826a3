//! The answers to `break` and `delete`.

use enkel_source::{Diagnostic, printable};

use super::command::quoted;
use super::{Answer, Session, cannot, listing};
use crate::Debugger;
use crate::breakpoint::{Condition, Site};

/// Conditions, for a front end that has no commands.
#[doc(hidden)]
impl Debugger {
    /// Sets a breakpoint that stops only where `condition` holds, as `break LINE if ...` does.
    pub fn add_breakpoint_if(
        &mut self,
        line: usize,
        condition: &str,
    ) -> Result<(), Box<Diagnostic>> {
        let condition = Condition::parse(condition).ok_or_else(|| {
            let message = format!("{} is no comparison", quoted(condition));
            cannot(message, "a condition looks like `i = 40 and x > 0`")
        })?;
        Session::new(self).add_breakpoint(Site::Line(line), Some(condition)).map(drop)
    }
}

impl Session<'_> {
    pub(super) fn add_breakpoint(&mut self, site: Site, condition: Option<Condition>) -> Answer {
        let machine = self.debugger.machine();
        // A local need not be in sight yet, so this asks only whether it could be watched.
        let is_known = |name: &str| {
            let array = name.split(['.', '[']).next().unwrap_or(name);
            [name, array]
                .iter()
                .any(|it| machine.value(it).is_some() || machine.watch(it).is_some())
        };
        if let Some(unknown) = condition.iter().flat_map(Condition::names).find(|it| !is_known(it))
        {
            return Err(self.no_such_name(unknown));
        }
        let proviso = condition.as_ref().map(|it| format!(", if {it}")).unwrap_or_default();
        let Some(line) = self.debugger.set_breakpoint(site.clone(), condition) else {
            return Err(self.no_such_site(&site));
        };
        let place = match site {
            Site::Line(asked) if asked == line => describe(&site),
            Site::Line(_) => format!("on line {line}, the next that has code"),
            _ if line == 0 => describe(&site),
            _ => format!("{}, on line {line}", describe(&site)),
        };
        Ok(printable(&format!("Set a breakpoint {place}{proviso}.")).into_owned())
    }

    pub(super) fn remove_breakpoint(&mut self, site: Site) -> Answer {
        match self.debugger.clear_breakpoint(&site) {
            Some(site) => Ok(format!("Removed the breakpoint {}.", describe(&site))),
            None => Err(cannot(
                format!("there is no breakpoint {}", describe(&site)),
                listing("breakpoints", self.debugger.breakpoints().iter().map(usize::to_string)),
            )),
        }
    }

    fn no_such_site(&self, site: &Site) -> Box<Diagnostic> {
        match site {
            Site::Name(name) => cannot(
                format!("there is no label or procedure {} with code after it", quoted(name)),
                "`break 12` takes a line, and `break *12` an address",
            ),
            Site::Address(address) => cannot(
                format!("no instruction begins at address {address}"),
                "`--trace` shows the addresses",
            ),
            Site::Line(_) if self.debugger.machine().source().is_none() => cannot(
                "this file does not say which line an instruction came from".to_owned(),
                "debug the source, or give an address: `break *12`",
            ),
            Site::Line(line) => cannot(
                format!("there is no code on line {line} or after it"),
                "choose a line with a statement or an instruction",
            ),
        }
    }
}

fn describe(site: &Site) -> String {
    match site {
        Site::Line(line) => format!("on line {line}"),
        Site::Name(name) => format!("at {}", quoted(name)),
        Site::Address(address) => format!("at address {address}"),
    }
}
