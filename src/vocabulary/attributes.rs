//! The type attributes: flags such as `required`, and constraints such as `minimum="1"`.

/// A set of flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Attrs(u8);

macro_rules! type_attributes {
    (
        flags { $($flag:ident = $bit:literal, $word:literal $(, $listed:literal)?;)+ }
        constraints { $($constraint:ident, $key:literal, $element:literal;)+ }
    ) => {
        impl Attrs {
            $(pub const $flag: Self = Self(1 << $bit);)+

            /// Each flag, as MSON spells it.
            pub const ALL: &[(Self, &str)] = &[$((Self::$flag, $word)),+];
            /// Those that API Elements list, with their names there.
            pub const LISTED: [(Self, &str); [$($($listed,)?)+].len()] = [$($((Self::$flag, $listed),)?)+];

            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($word => Some(Self::$flag),)+
                    _ => None,
                }
            }
        }

        /// A validation attribute.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Constraint {
            $($constraint,)+
        }

        impl Constraint {
            /// What stands before the value of each.
            pub const OPENINGS: &[&str] = &[$(concat!($key, "=")),+];

            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($key => Some(Self::$constraint),)+
                    _ => None,
                }
            }

            /// Its name in API Elements.
            pub fn element_name(self) -> &'static str {
                match self {
                    $(Self::$constraint => $element,)+
                }
            }
        }
    };
}

// Each has its name in MSON, and then that in API Elements. Completion offers them in this order.
type_attributes! {
    flags {
        REQUIRED = 0, "required", "required";
        OPTIONAL = 1, "optional", "optional";
        FIXED = 2, "fixed", "fixed";
        FIXED_TYPE = 3, "fixed-type", "fixedType";
        NULLABLE = 4, "nullable", "nullable";
        SAMPLE = 5, "sample";
        DEFAULT = 6, "default";
    }
    constraints {
        Pattern, "pattern", "pattern";
        Format, "format", "format";
        MinLength, "min-length", "minLength";
        MaxLength, "max-length", "maxLength";
        Minimum, "minimum", "minimum";
        Maximum, "maximum", "maximum";
    }
}

impl Attrs {
    pub const NONE: Self = Self(0);
    /// Those that say whether a property must be there. A URI parameter has no others.
    pub const PRESENCE: Self = Self(Self::REQUIRED.0 | Self::OPTIONAL.0);
    /// Those that allow no other members.
    pub const CLOSED: Self = Self(Self::FIXED.0 | Self::FIXED_TYPE.0);
    /// Those that say what the inline value is, and are no part of the type.
    pub const VALUE_ROLE: Self = Self(Self::SAMPLE.0 | Self::DEFAULT.0);
    pub const ANY: Self = Self(u8::MAX);

    /// How MSON spells the flags in the set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().filter(move |(flag, _)| self.has(*flag)).map(|(_, name)| *name)
    }

    /// Whether any of `others` is in the set.
    pub fn has(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    /// Whether the set could contradict itself, or ask for a value.
    pub fn may_conflict(self) -> bool {
        self.0.count_ones() > 1 || self.has(Self::VALUE_ROLE)
    }

    pub const fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn only(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }
}
