//! A row for each dialect.

use super::{Dialect, ErrorTypes, Literals, Rules};

pub(super) const DEFAULT: Rules = Rules {
    name: "default",
    origin: "the Python runtime",
    borrows_words_from: Some(Dialect::Modern),
    import_word: "USE_MODULES",
    prefixed_import: "USE-MODULES",
    discard_word: "POP",
    datetime_word: "STR>DATETIME",

    literals: Literals::Plain,
    has_record_literals: true,
    triple_quotes_close_last: false,
    brace_and_hash_end_names: false,
    dot_always_starts_string: false,

    computes_in_doubles: false,
    remainder_follows_dividend: false,

    empty_containers_are_true: false,
    nan_is_false: false,
    equality_is_strict: false,
    sets_match_nan: true,
    orders_mixed_types: false,
    keys_are_strings: false,
    keeps_zone_names: false,
    joins_arrays_as_text: false,
    json_pads_exponents: true,

    variable_names_push_values: false,
    tells_unset_variables: false,
    reserves_double_underscore: false,
    words_outrank_variables: false,
    braces_open_new_modules: false,
    exports_every_definition: false,

    stops_are_catchable: false,
    error_types: None,

    null_is_empty_code: true,
    ignores_unfit_options: false,
    reads_fields_of_anything: false,
    groups_anything: false,
    unpack_passes_scalars: false,
    flatten_keeps_empty_records: false,
    regexes_are_rust: false,
    templates_have_braces: false,
};

pub(super) const MODERN: Rules = Rules {
    name: "modern",
    origin: "the `forthic` crate 0.6.0",
    borrows_words_from: None,
    import_word: "USE-MODULES",
    prefixed_import: "[.prefixed TRUE] ~> USE-MODULES",
    discard_word: "DROP",
    datetime_word: ">DATETIME",

    literals: Literals::Zoned,
    has_record_literals: false,
    triple_quotes_close_last: true,
    brace_and_hash_end_names: true,
    dot_always_starts_string: true,

    computes_in_doubles: true,
    remainder_follows_dividend: true,

    empty_containers_are_true: true,
    nan_is_false: true,
    equality_is_strict: true,
    sets_match_nan: false,
    orders_mixed_types: true,
    keys_are_strings: true,
    keeps_zone_names: true,
    joins_arrays_as_text: true,
    json_pads_exponents: false,

    variable_names_push_values: true,
    tells_unset_variables: true,
    reserves_double_underscore: true,
    words_outrank_variables: true,
    braces_open_new_modules: true,
    exports_every_definition: true,

    stops_are_catchable: true,
    error_types: Some(CRATE_ERROR_TYPES),

    null_is_empty_code: false,
    ignores_unfit_options: true,
    reads_fields_of_anything: true,
    groups_anything: true,
    unpack_passes_scalars: true,
    flatten_keeps_empty_records: true,
    regexes_are_rust: true,
    templates_have_braces: true,
};

const CRATE_ERROR_TYPES: ErrorTypes = ErrorTypes {
    stopped: "IntentionalStop",
    in_definition: "WordExecution",
    invalid_variable_name: "InvalidVariableName",
    unclosed_string: "UnterminatedString",
    unclosed_definition: "MissingSemicolon",
    stray_semicolon: "ExtraSemicolon",
    invalid_word_name: "InvalidWordName",
    other: "InvalidOperation",
};
