use plotters::drawing::DrawingAreaErrorKind;

/// Why a picture cannot be drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file's extension names no [`Format`](crate::Format).
    #[error("`{0}` is not a picture's name; end it with .png, .svg, .jpg or .pdf")]
    UnknownFormat(String),
    /// Two lists that belong together differ in length.
    #[error("the picture needs {expected} {what}, but has {found}")]
    Length {
        /// What is listed.
        what: &'static str,
        /// How many there must be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// A number points outside its list.
    #[error("there is no {what} {index}: the picture has {count}, numbered from 0")]
    Missing {
        /// What the number stands for.
        what: &'static str,
        /// The number.
        index: usize,
        /// The length of the list.
        count: usize,
    },
    /// The picture is empty or too large.
    #[error(
        "a picture of {width} by {height} cannot be drawn; keep each side between 1 and {limit}, \
         with fewer panels if need be"
    )]
    Size {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
        /// The longest side allowed.
        limit: u32,
    },
    /// The back end given to [`Figure::draw_on`](crate::Figure::draw_on) failed, with this message.
    #[error("the picture cannot be drawn: {0}")]
    Backend(String),
}

impl<E: std::error::Error + Send + Sync> From<DrawingAreaErrorKind<E>> for Error {
    fn from(error: DrawingAreaErrorKind<E>) -> Self {
        Self::Backend(error.to_string())
    }
}

impl Error {
    pub(crate) fn check_len(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::Length { what, expected, found }) }
    }

    pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), Self> {
        if index < count { Ok(()) } else { Err(Self::Missing { what, index, count }) }
    }
}
