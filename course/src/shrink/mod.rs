//! The shrinker.
