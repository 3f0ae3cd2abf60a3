//! The parameters of approximate search, which HDBSCAN and DRUHG share.

use hdbscan_tree::Approximate;

use crate::{FitError, Parameter, Setting};

pub(super) const SWITCH: Parameter = Parameter::flag("approximate");
pub(super) const RECALL: Parameter = Parameter::real("recall");
pub(super) const SEED: Parameter = Parameter::count("approximate_seed");

pub(super) fn request(setting: &Setting) -> Result<Option<Approximate>, FitError> {
    let (recall, seed) = (setting.real(RECALL.name), setting.count(SEED.name));
    if setting.flag(SWITCH.name) {
        let request = Approximate::new().recall(recall);
        Ok(Some(seed.map_or(request, |seed| request.seed(seed as u64))))
    } else if recall.is_some() || seed.is_some() {
        Err(FitError::new("`recall` and `approximate_seed` need `approximate = true`"))
    } else {
        Ok(None)
    }
}
