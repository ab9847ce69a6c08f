//! The points on which dialects differ.

use super::Dialect;

/// One dialect's answer to each of them.
#[derive(Debug)]
pub struct Rules {
    // Its name and its words
    /// What follows `--dialect` and `# forthic:`.
    pub name: &'static str,
    /// The implementation that it follows.
    pub origin: &'static str,
    /// It also has each word of this other dialect whose name it does not use itself.
    pub borrows_words_from: Option<Dialect>,
    /// Those words stay in their modules, which programs can import under a prefix.
    pub borrows_modules: bool,
    /// The modules that a program has only where it may use files.
    pub gated_modules: &'static [&'static str],
    /// What imports a module's words under their own names.
    pub import_word: &'static str,
    /// What imports them with the module's name before each.
    pub prefixed_import: &'static str,
    /// What throws away the top value.
    pub discard_word: &'static str,
    /// What reads a datetime from a string.
    pub datetime_word: &'static str,

    // Syntax
    /// How numbers, dates and times are written.
    pub literals: Literals,
    /// A `{` before a quote opens a record, and not a module.
    pub has_record_literals: bool,
    /// Of a run of quotes, the last three close a string and not the first three.
    pub triple_quotes_close_last: bool,
    /// A `{` or a `#` ends a name as a space does.
    pub brace_and_hash_end_names: bool,
    /// Even `.s` and `.5` are strings, and not a word and a number.
    pub dot_always_starts_string: bool,
    /// `\n`, `\'` and the like are escapes in a string that has one quote at each end, `&lt;` and
    /// `&gt;` stand for `<` and `>` anywhere, and `^` is no quote.
    pub has_escapes: bool,
    /// A datetime that is written with an offset is put in UTC, and not in the program's zone.
    pub offsets_give_utc: bool,

    // Numbers
    /// No program can tell 2.0 from 2, and a float's text is the one that JavaScript gives.
    pub has_one_number_type: bool,
    /// `+` joins the texts of its operands if one is a string.
    pub plus_joins_strings: bool,
    /// Arithmetic is done in floats, and a whole result becomes an integer. Otherwise integers are
    /// exact, and it is an error when they overflow.
    pub computes_in_doubles: bool,
    /// A remainder has the sign of the dividend, and not of the divisor.
    pub remainder_follows_dividend: bool,

    // Other values
    /// An array or a record counts as true even when it is empty.
    pub empty_containers_are_true: bool,
    /// NaN counts as false.
    pub nan_is_false: bool,
    /// TRUE does not equal 1, and the zones of equal datetimes have the same name. An integer
    /// beside a float is rounded to one.
    pub equality_is_strict: bool,
    /// In the words on sets NaN matches itself, although `==` says otherwise.
    pub sets_match_nan: bool,
    /// Sorting puts values of different types in a fixed order, and never fails.
    pub orders_mixed_types: bool,
    /// Even so, an array sorts as its text does.
    pub orders_arrays_by_text: bool,
    /// A number, a boolean or NULL becomes a string when it is used as a key.
    pub keys_are_strings: bool,
    /// The keys that spell an index come first in a record, in ascending order.
    pub indices_come_first: bool,
    /// A datetime remembers the name of its zone.
    pub keeps_zone_names: bool,
    /// The text of an array is that of its items with commas between them, and not JSON. NULL has
    /// no text, and a float has no exponent.
    pub joins_arrays_as_text: bool,
    /// A float in JSON has an exponent with a sign and two digits: `1e-07`.
    pub json_pads_exponents: bool,

    // Variables and modules
    /// A variable's name pushes its value, and not the variable.
    pub variable_names_push_values: bool,
    /// A variable that has not been made differs from one that holds NULL.
    pub tells_unset_variables: bool,
    /// In a definition, setting a name that no open module has makes a variable of that call.
    pub has_locals: bool,
    /// No variable's name may start with `__`.
    pub reserves_double_underscore: bool,
    /// A variable of the app module does not hide a built-in word.
    pub words_outrank_variables: bool,
    /// Each `{name` opens a new module that no name leads to.
    pub braces_open_new_modules: bool,
    /// `{name` also finds a module of the app module, and an imported word runs in its own module.
    pub modules_reach_out: bool,
    /// A module exports all that it defines, and needs no `EXPORT`.
    pub exports_every_definition: bool,

    // Errors
    /// A program can catch the stop of a debugging word.
    pub stops_are_catchable: bool,
    /// The `error_type` of caught errors. Without this it is the name of their kind.
    pub error_types: Option<ErrorTypes>,

    // What words accept
    /// Any word that runs a string takes NULL for one that does nothing.
    pub null_is_empty_code: bool,
    /// An option with an unknown name or a value of the wrong type is ignored by design.
    pub ignores_unfit_options: bool,
    /// What is no record has no fields, so reading one gives NULL whatever the key.
    pub reads_fields_of_anything: bool,
    /// Even so, a number reads an item of an array, or the field that it spells.
    pub reads_fields_by_number: bool,
    /// Grouping finds no items in what is no container, and puts those that lack the field under
    /// NULL. Otherwise the first is an error, and the second go under the empty string.
    pub groups_anything: bool,
    /// `UNPACK` leaves what is no container as it is.
    pub unpack_passes_scalars: bool,
    /// `FLATTEN` keeps an empty record as a value.
    pub flatten_keeps_empty_records: bool,
    /// A pattern is read as Rust's `regex` reads it, and not as Python's `re` does.
    pub regexes_are_rust: bool,
    /// A template names a variable as `${name}`, and not as `.name`.
    pub templates_have_braces: bool,
}

/// A grammar of literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literals {
    /// `1_000`, `1e3`, `2021-02-18`, `9:30:15`
    Plain,
    /// `1000`, `1.0e3`, `YYYY-MM-01`, `9:30PM`, `2021-02-18T09:30:00[Europe/Paris]`
    Zoned,
}

/// What a dialect calls the errors that a program catches.
///
/// An unknown name and a stack underflow are called by their kind.
#[derive(Debug)]
pub struct ErrorTypes {
    /// What follows the name of such a kind.
    pub suffix: &'static str,
    pub stopped: &'static str,
    /// For any other error that has left a definition.
    pub in_definition: &'static str,
    pub invalid_variable_name: &'static str,
    pub unclosed_string: &'static str,
    pub unclosed_definition: &'static str,
    pub stray_semicolon: &'static str,
    pub invalid_word_name: &'static str,
    pub unopened_module: &'static str,
    pub other: &'static str,
}
