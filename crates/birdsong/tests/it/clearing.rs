use birdsong::{Clearing, remove_directory};

use super::{LABELS, Lab, example, files, label, run, write};

#[test]
fn only_the_outputs_of_stage_d_are_removed() {
    let lab = Lab::labelled();
    run(&example().write(&lab.project(), "wren").unwrap());
    for name in [
        "results/notes.csv",
        "results/plots/umap_grid_robin_n8_d0.1.png",
        "results/plots/clusters/my_clusters.jpg",
        "stages/04_labels/by_ear/hdbscan/hdbscan_mine_labels.h5",
        &LABELS.replace("_labels.h5", "_labels_corrected.h5"),
    ] {
        write(&lab.path(name), "the lab's own");
    }
    let mut kept = files(lab.root.path());
    kept.retain(|name| !lab.root.path().join(name).eq(&lab.path(LABELS)));
    kept.retain(|name| name != "robin/default/results/master_summary.csv");
    label().plots(true).run(&lab.bird).unwrap();

    let clearing = Clearing::find(std::slice::from_ref(&lab.bird)).unwrap();
    let names = clearing.files().iter().map(|path| path.file_name().unwrap().to_str().unwrap());
    assert_eq!(
        Vec::from_iter(names),
        [
            "hdbscan_min_cluster_size5_min_samples3_labels.h5",
            "euclidean_8neighbors_0.1dist_min_cluster_size5_min_samples3_clusters.jpg",
            "robin_cluster_summary.pdf",
            "robin_score_heatmap.png",
            "master_summary.csv",
        ]
    );
    assert_eq!(files(lab.root.path()).len(), kept.len() + 5, "looking removes nothing");
    assert!(clearing.remove().is_empty());
    assert_eq!(files(lab.root.path()), kept);
}

#[test]
fn folders_go_once_they_are_empty() {
    let lab = Lab::labelled();
    assert!(Clearing::find(std::slice::from_ref(&lab.bird)).unwrap().remove().is_empty());
    assert!(!lab.path("stages/04_labels").exists());
    for _ in 0..2 {
        remove_directory(lab.path("stages")).unwrap();
        assert!(!lab.path("stages").exists());
    }
}

#[cfg(unix)]
#[test]
fn a_linked_folder_is_left_alone() {
    let (lab, other) = (Lab::new(), Lab::labelled());
    let folder = "stages/04_labels";
    std::os::unix::fs::symlink(other.path(folder), lab.path(folder)).unwrap();
    assert!(Clearing::find(std::slice::from_ref(&lab.bird)).unwrap().remove().is_empty());
    assert!(lab.path(LABELS).is_file());
}
