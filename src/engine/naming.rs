//! The default names of plug-ins.

/// A type's own name, without its path or parameters: what a plug-in is called by default.
pub(crate) fn short_name<T: ?Sized>() -> &'static str {
    let path = std::any::type_name::<T>().split('<').next().unwrap_or_default();
    path.rsplit("::").next().unwrap_or(path)
}
