//! Other formats are refused by name, whatever their extension.

use formats::{Delimiter, ErrorKind, Reader};

use crate::support::{assert_mentions, gzip, read, read_as, rows};

#[test]
fn no_other_format_is_read_as_a_table() {
    for (content, name) in [
        (&b"0 1:0.5 2:1.5\n1 1:2.5 2:3.5\n"[..], "libsvm"),
        (b"# made up\n+1 qid:3 7:1 # first\n-1\n1,2 2:1e-3 9:4\n", "libsvm"),
        (b"[0.5, 1.5, 2.5]\n[3.5, 4.5, 5.5]\n", "JSON"),
        (b"{\"x\": 0.5, \"y\": 1, \"z\": 2}\n{\"x\": 1.5, \"y\": 2, \"z\": 3}\n", "JSON"),
        (b"[\n  [0.5, 1.5, 2.5],\n  [3.5, 4.5, 5.5]\n]\n", "JSON"),
        (b"\xef\xbb\xbf[[0.5,1,2],[3,4,5]]", "JSON"),
        (
            b"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 0.5\n2 2 1.5\n",
            "MatrixMarket",
        ),
        (b"SIMPLE  =                    T / conforms to FITS standard", "FITS"),
        (b"ply\nformat ascii 1.0\nelement vertex 2\nend_header\n0 1 2\n3 4 5\n", "PLY"),
        (b"ply\r\nformat ascii 1.0\r\nend_header\r\n0 1 2\r\n", "PLY"),
        (b"LASF\0\0\0\0", "LAS"),
        (b"# .PCD v0.7\nFIELDS x y z\nDATA ascii\n0 1 2\n", "PCD"),
        (b"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "OFF"),
        (b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ"),
        (b"<?xml version=\"1.0\"?>\n<a> 1 2 3 </a>\n", "XML"),
        (b"ARROW1\0\0", "Arrow"),
        (b"MATLAB 5.0 MAT-file", "-v7.3"),
    ] {
        for file in [content.to_vec(), gzip(content)] {
            let error = read(file).map(|data| rows(&data)).expect_err(name);
            assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
            assert_mentions(error, &[name]);
        }
    }
}

#[test]
fn a_table_that_resembles_one_is_still_read() {
    for text in
        ["[x],[y]\n1.5,2\n", "{a-1},1.5,2\n", "[1] oak,1.5,2\n[2] elm,1.5,2\n", "ply,u\n1.5,2\n"]
    {
        assert_eq!(rows(&read(text).unwrap())[0], [1.5, 2.0], "{text}");
    }
    let times = read_as(Reader::new().delimiter(Delimiter::Space), "in", "1.5 12:30\n2 12:45\n");
    assert_eq!(rows(&times.unwrap()), [[1.5], [2.0]]);
}
