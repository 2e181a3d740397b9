//! Separators for spanning-tree polytopes.
