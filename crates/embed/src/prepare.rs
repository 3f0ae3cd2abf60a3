use types::InputError;

/// Why rows could not be prepared for clustering.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum PrepareError {
    #[error("the points have {found} coordinates, but the scaling is for {expected}")]
    Dimensions { found: usize, expected: usize },
    #[error(transparent)]
    Input(#[from] InputError),
}
