//! `read`, which gives a script the text of a file, and the lab that reads a model with it.

use serde_json::json;

use super::Folder;

const TEXT: &str = "v 1 2\n\n# café\nf 1//3 \n";
const LAB: &str = include_str!("../../../examples/labs/textured-model.scan");

fn printed(folder: &Folder, script: &str) -> String {
    folder.write("main.scan", script);
    let ran = folder.scan(&["render", "main.scan", "-o", "out.png"]).succeeds();
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    ran.out
}

#[test]
fn every_way_of_saving_a_text_file_reads_the_same() {
    let folder = Folder::with(&[]);
    let check = format!("assert read(\"a.obj\") == {TEXT:?}");
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", TEXT.replace('\n', line_end));
            let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
            for bytes in
                [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
            {
                folder.write("a.obj", bytes);
                printed(&folder, &check);
            }
        }
    }
    folder.write("a.obj", b"v 1 2\n\n# caf\xe9\nf 1//3 \n");
    folder.write("main.scan", format!("for i in 1 to 3 {{ {check} }}"));
    let ran = folder.scan(&["render", "main.scan"]).succeeds();
    assert_eq!(ran.err.matches("read as Windows-1252").count(), 1, "{}", ran.err);
}

#[test]
fn read_takes_markup_and_empty_files_but_no_binary_file() {
    let folder = Folder::with(&[("a.svg", "<svg/>"), ("empty", "")]);
    assert_eq!(printed(&folder, "print read(\"a.svg\"), len(read(\"empty\"))"), "<svg/> 0\n");
    folder.write("main.scan", "print read(\"a\")");
    let cases: [(&[u8], &str); 5] = [
        (b"\x89PNG\r\n", "it is a PNG picture, not plain text"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"solid\0\0\x80\x3f\x01\x02", "a binary file"),
        (b"P6 1 1 255 \xf0\x02\x90", "a binary file"),
        (b"\xff\xfev\0 ", "damaged or cut short"),
    ];
    for (bytes, reason) in cases {
        folder.write("a", bytes);
        folder.scan(&["render", "main.scan"]).fails(1, reason);
    }
}

#[test]
fn read_reaches_only_the_files_that_load_does() {
    let folder = Folder::with(&[("secret", "7"), ("in/main.scan", "print read(\"../secret\")")]);
    folder.scan(&["render", "in/main.scan"]).fails(1, "outside the script's folder");
    folder.scan(&["render", "in/main.scan", "--root", "."]).succeeds().prints("7");
    folder.write("key.scan", "canvas 9, 9; point (number(read(\"secret\")), 1)");
    folder.write("answer.scan", folder.read("key.scan"));
    folder.scan(&["render", "key.scan", "--no-files"]).fails(1, "cannot read `secret`");
    let refused = folder.scan(&["mark", "key.scan", "answer.scan"]);
    assert_eq!(refused.prints("cannot read `secret`").status, Some(1));
    folder.scan(&["mark", "key.scan", "answer.scan", "--data", "secret"]).succeeds();
}

#[test]
fn a_homogeneous_point_is_traced_and_marked_by_all_four_coordinates() {
    let function = |w| format!("def f(p) {{ return (p.x, p.y, p.z, {w}) }}\n");
    let folder = Folder::with(&[
        ("loop.scan", "for i in 1 to 2 { let p = (0, 0.5, 0, i); point (p.w, 0) }"),
        ("key.scan", &(function("p.w * 2") + "f((1, 2, 3, 4))")),
        ("near.scan", &function("p.w * 2 + 1e-9")),
        ("wrong.scan", &function("p.w")),
    ]);
    folder.scan(&["trace", "loop.scan"]).succeeds().prints("(0, 0.5, 0, 2)");
    let tables =
        folder.scan(&["trace", "loop.scan", "--variables", "--format", "json"]).succeeds().json();
    assert_eq!(tables[0]["steps"][1]["variables"]["p"], json!([0, 0.5, 0, 2]));
    let mark = |file| folder.scan(&["mark", "key.scan", file, "--function", "f"]);
    mark("near.scan").succeeds();
    assert_eq!(mark("wrong.scan").prints("(1, 2, 3, 8)").status, Some(1));
}

/// Returns the lab without the loop that draws its model.
fn lab_definitions() -> &'static str {
    &LAB[..LAB.find("for face in").unwrap()]
}

#[test]
fn the_model_lab_reads_every_form_of_face() {
    let tidy = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 1 3 4";
    let untidy = "# a quad\r\nmtllib a.mtl\r\n\r\nv\t0 0 0 \r\n  v 1.0  0 -0 1\r\nv 1e0 +1 0 # far\r\n\
        v 0 1 0\r\nvt 0 0 0\r\nvn 0 0 1\r\ng\r\ns off\r\nf 1/1/1 2//1 -2/-1 -1 \r\n";
    let folder = Folder::with(&[("tidy.obj", tidy), ("untidy.obj", untidy)]);
    let compare = "let faces = read_obj(\"tidy.obj\")
        print len(faces), faces[1].c.at, faces == read_obj(\"untidy.obj\")";
    assert_eq!(printed(&folder, &format!("{}{compare}", lab_definitions())), "2 (0, 1, 0) true\n");
}

/// The texture's red and green give its column and row. The expected ones come from casting a ray
/// through each pixel to the floor, with no interpolation.
#[test]
fn the_model_lab_textures_a_floor_as_a_ray_caster_would() {
    let floor = "
        model = translation((0, -60, 0))
        def corner(u, v) { return project((at: (200 * u - 100, 0, 50 - 900 * v), uv: (u, v))) }
        let texture = load(\"ramp.ppm\")
        draw(corner(0, 0), corner(1, 0), corner(1, 1), texture, 1)
        draw(corner(0, 0), corner(1, 1), corner(0, 1), texture, 1)
        for y in -70 to -15 step 5 { for x in -21 to 21 step 7 {
          let c = pixel((x, y)); print x, y, c.r, c.g
        } }";
    let texels = (0..64).rev().flat_map(|v| (0..64).map(move |u| format!("{u} {v} 0 ")));
    let folder =
        Folder::with(&[("ramp.ppm", &format!("P3 64 64 255 {}", String::from_iter(texels)))]);
    let lines = printed(&folder, &format!("{}{floor}", lab_definitions()));
    assert_eq!(lines.lines().count(), 12 * 7);
    for line in lines.lines() {
        let numbers: Vec<f64> = line.split(' ').map(|it| it.parse().unwrap()).collect();
        // The ray from the eye at (0, 0, 260) through (x, y, 0) meets the plane y = -60.
        let along = -60.0 / numbers[1];
        let (x, z) = (numbers[0] * along, 260.0 * (1.0 - along));
        for (found, share) in [(numbers[2], (x + 100.0) / 200.0), (numbers[3], (50.0 - z) / 900.0)]
        {
            assert!((found + 0.5 - 64.0 * share).abs() <= 0.5 + 1e-9, "{line}");
        }
    }
}
