pub(crate) const DEFAULT_ALGORITHMS: [&str; 2] = ["hdbscan", "dbscan"];
