//! Guesses that the author wrote what some other language wants. Each words the rule.
//!
//! A guess offers its own edit only if that respells a token or two. Any other would have to be put
//! together from pieces of text, so it is left to the [translator](crate::foreign), which has a tree.
//!
//! To teach the compiler another habit, write a function that knows its shape, and list it here.

mod braces;
mod calls;
mod cells;
mod choices;
mod comments;
mod conditions;
mod declarations;
mod frames;
mod signs;
mod test_last;
mod words;

use super::guess::Guess;
use super::site::Site;

const HABITS: &[fn(&Site) -> Option<Guess>] = &[
    comments::nested,
    frames::import,
    frames::class,
    frames::typed_function,
    braces::block_in_braces,
    test_last::unfinished,
    test_last::condition_first,
    test_last::second_do,
    words::all_capitals,
    words::for_loop,
    words::repeat_loop,
    words::jump,
    words::reading,
    words::formatted_output,
    words::format_string,
    words::foreign_word,
    words::closing_word,
    words::end_with_keyword,
    words::semicolon_before_else,
    words::several_outputs,
    choices::many_ways,
    choices::conditional_value,
    conditions::joined_comparisons,
    conditions::condition_in_parentheses,
    conditions::comparison_as_value,
    conditions::negation,
    declarations::out_of_order,
    declarations::procedure_after_main,
    declarations::procedure_among_statements,
    declarations::no_main_statement,
    declarations::keyword_as_name,
    declarations::program_heading,
    declarations::size_in_brackets,
    declarations::first_cells,
    declarations::type_or_first_value,
    declarations::calculated_constant,
    cells::list_of_values,
    cells::calculated_index,
    cells::index_with_index,
    cells::period_and_brackets,
    cells::value_as_target,
    calls::index_in_brackets,
    calls::call_in_expression,
    calls::call_without_keyword,
    calls::wrong_brackets,
    signs::assignment,
    signs::update,
    signs::equality,
    signs::colon_after_condition,
    signs::colon_after_keyword,
    signs::input_or_output,
    signs::foreign_operator,
    signs::typographic,
    comments::foreign,
];

/// A guess for each habit that the text at `site` has the shape of.
pub fn guesses(site: &Site) -> Vec<Guess> {
    let mut guesses: Vec<Guess> = HABITS.iter().filter_map(|habit| habit(site)).collect();
    guesses.iter_mut().for_each(|guess| guess.is_habit = true);
    guesses
}
