//! The page's script. Its modules are joined into one, since a page that works offline cannot import any.

macro_rules! modules {
    ($($name:literal)*) => { [$(include_str!(concat!("../../web/src/", $name, ".js"))),*] };
}

/// Each comes after those that it imports. They share one scope, so no two may declare the same name.
const MODULES: [&str; 16] = modules!(
    "dom" "data" "plan" "state" "painter" "layers" "numbers" "frames"
    "view" "facts" "panel" "pick" "search" "print" "legend" "controls"
);

pub(super) fn joined() -> String {
    let lines = MODULES.iter().flat_map(|own| own.split_inclusive('\n'));
    lines
        .filter(|own| !own.starts_with("import "))
        .map(|own| own.strip_prefix("export ").unwrap_or(own))
        .collect()
}
