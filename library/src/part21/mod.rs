//! Libraries as ISO 10303-21 files, in the entities of ISO 13584.

mod read;
mod remark;
mod units;
mod write;

pub use read::{is_library, read, read_from};
pub use write::write;

/// The operations of ISO 13584-20, each with its sign in a formula and whether its operands stand
/// in a list.
const OPERATIONS: [(&str, &str, bool); 30] = [
    ("PLUS_EXPRESSION", "+", true),
    ("MINUS_EXPRESSION", "-", true),
    ("MINUS_FUNCTION", "-", false),
    ("MULT_EXPRESSION", "*", true),
    ("SLASH_EXPRESSION", "/", true),
    ("POWER_EXPRESSION", "^", true),
    ("MOD_EXPRESSION", "mod", true),
    ("MINIMUM_FUNCTION", "min", true),
    ("MAXIMUM_FUNCTION", "max", true),
    ("ABS_FUNCTION", "abs", false),
    ("SQUARE_ROOT_FUNCTION", "sqrt", false),
    ("EXP_FUNCTION", "exp", false),
    ("LOG_FUNCTION", "ln", false),
    ("LOG2_FUNCTION", "log2", false),
    ("LOG10_FUNCTION", "log10", false),
    ("SIN_FUNCTION", "sin", false),
    ("COS_FUNCTION", "cos", false),
    ("TAN_FUNCTION", "tan", false),
    ("ASIN_FUNCTION", "asin", false),
    ("ACOS_FUNCTION", "acos", false),
    ("ATAN_FUNCTION", "atan2", true),
    ("COMPARISON_EQUAL", "=", true),
    ("COMPARISON_NOT_EQUAL", "<>", true),
    ("COMPARISON_LESS", "<", true),
    ("COMPARISON_GREATER", ">", true),
    ("COMPARISON_LESS_EQUAL", "<=", true),
    ("COMPARISON_GREATER_EQUAL", ">=", true),
    ("AND_EXPRESSION", "and", true),
    ("OR_EXPRESSION", "or", true),
    ("NOT_EXPRESSION", "not", false),
];
