//! Names the exported function that a refusal belongs to, so that each need not repeat its own name.

/// The exported function in which the closure `body` is written.
pub fn function_of<Body>(_body: &Body) -> impl Fn() -> &'static str + use<Body> {
    || {
        let path = std::any::type_name::<Body>();
        let is_export = |name: &&str| ["egl", "glX", "OSMesa"].iter().any(|api| name.starts_with(api) && name != api);
        path.split("::").find(is_export).unwrap_or(path)
    }
}
