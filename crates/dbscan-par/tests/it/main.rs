//! DBSCAN against a plain version written from its definition, and on known hard cases.

mod hard_cases;
mod plain;
mod properties;
