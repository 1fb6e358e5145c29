//! What tags mean for a car, after the OpenStreetMap wiki's pages Key:access, Key:oneway, Key:barrier
//! and Conditional restrictions.

/// From the most specific to the least. The first that something has decides.
pub(super) const MODES: [&str; 3] = ["motorcar", "motor_vehicle", "vehicle"];
const ACCESS_KEYS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];
const PUBLIC_ACCESS: [&str; 7] =
    ["yes", "permissive", "designated", "destination", "discouraged", "unknown", "public"];
/// Any other barrier stops a car, unless it has a tag for access.
const PASSABLE_BARRIERS: [&str; 13] = [
    "no",
    "gate",
    "lift_gate",
    "swing_gate",
    "sliding_gate",
    "entrance",
    "cattle_grid",
    "toll_booth",
    "border_control",
    "sally_port",
    "height_restrictor",
    "arch",
    "kerb",
];

#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub(super) &'a [(&'a str, &'a str)]);

/// The items of a value such as `delivery; destination`.
pub(super) fn items(value: &str) -> impl Iterator<Item = &str> {
    value.split(';').map(str::trim)
}

impl<'a> Tags<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        let (_, value) = self.0.iter().find(|tag| tag.0 == key)?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    /// The value of `first:second`.
    fn get_joined(self, first: &str, second: &str) -> Option<&'a str> {
        let is_key = |key: &str| {
            key.strip_prefix(first).and_then(|rest| rest.strip_prefix(':')) == Some(second)
        };
        self.get(self.0.iter().find(|tag| is_key(tag.0))?.0)
    }

    /// The value of `key:motorcar` or the like, or else of the key itself.
    pub(super) fn for_cars(self, key: &str) -> Option<&'a str> {
        MODES.into_iter().find_map(|mode| self.get_joined(key, mode)).or(self.get(key))
    }

    /// Whether the public may drive `forward` or `backward`, if a tag says.
    pub(super) fn access(self, direction: &str) -> Option<bool> {
        let value = ACCESS_KEYS
            .into_iter()
            .find_map(|key| self.get_joined(key, direction).or(self.get(key)))?;
        Some(items(value).any(|one| PUBLIC_ACCESS.contains(&one)))
    }

    /// The key of a tag by which a car's way through depends on the time or the like.
    pub(super) fn condition(self) -> Option<&'a str> {
        let mut keys = self.0.iter().map(|tag| tag.0);
        keys.find(|key| {
            key.strip_suffix(":conditional").is_some_and(|stem| stem.split(':').all(is_about_cars))
        })
    }

    /// For a node.
    pub(super) fn stops_cars(self) -> bool {
        let Some(barrier) = self.get("barrier") else { return false };
        let is_passable = items(barrier).all(|one| PASSABLE_BARRIERS.contains(&one))
            && self.get("locked") != Some("yes")
            && self.get("kerb") != Some("raised");
        !self.access("forward").unwrap_or(is_passable)
    }
}

/// For one of the parts between a key's colons.
fn is_about_cars(part: &str) -> bool {
    ACCESS_KEYS.contains(&part) || ["oneway", "forward", "backward"].contains(&part)
}
