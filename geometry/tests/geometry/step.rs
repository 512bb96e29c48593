use std::fmt::Write;
use std::path::Path;

use pdml_geometry::step::{Conversion, convert};
use pdml_geometry::{Document, Verdict};

use crate::{checked, edited};

const FRAME: &str = include_str!("../../../examples/geometry/frame.step");

fn converted(step: &str) -> Conversion {
    convert(step.as_bytes()).unwrap()
}

/// A file of faceted boxes, each from its least corner to its greatest.
pub fn boxes(all: &[([f64; 3], [f64; 3])], more: &str) -> String {
    let (mut data, mut solids) = (String::new(), Vec::new());
    for (at, (low, high)) in all.iter().enumerate() {
        let base = 100 * (at + 1);
        for corner in 0..8 {
            let [x, y, z] =
                [0, 1, 2].map(|axis| if corner >> axis & 1 == 0 { low[axis] } else { high[axis] });
            writeln!(data, "#{}=CARTESIAN_POINT('',({x:?},{y:?},{z:?}));", base + corner).unwrap();
        }
        let rings =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        for (face, ring) in rings.iter().enumerate() {
            let (id, points) =
                (base + 10 + face, ring.map(|it| format!("#{}", base + it)).join(","));
            let (bound, face) = (id + 10, id + 20);
            writeln!(data, "#{id}=POLY_LOOP('',({points}));#{bound}=FACE_OUTER_BOUND('',#{id},.T.);#{face}=FACE('',(#{bound}));").unwrap();
        }
        let faces = [30, 31, 32, 33, 34, 35].map(|it| format!("#{}", base + it)).join(",");
        writeln!(
            data,
            "#{}=CLOSED_SHELL('',({faces}));#{}=FACETED_BREP('',#{0});",
            base + 40,
            base + 41
        )
        .unwrap();
        solids.push(format!("#{}", base + 41));
    }
    format!(
        "ISO-10303-21;HEADER;ENDSEC;DATA;\n#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\
         #2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1))REPRESENTATION_CONTEXT('',''));\
         #3=FACETED_BREP_SHAPE_REPRESENTATION('',({}),#2);\n{data}{more}ENDSEC;END-ISO-10303-21;",
        solids.join(",")
    )
}

/// Half of what Euler's formula leaves over: the number of holes right through.
fn genus(document: &Document) -> usize {
    let count = |kind: &str| document.entities().iter().filter(|it| it.kind() == kind).count();
    let (more, less) =
        (2 * count("SHELL") + count("EDGE") + count("LOOP"), count("VERTEX") + 2 * count("FACE"));
    assert!(more >= less && (more - less) % 2 == 0, "{more} against {less}");
    (more - less) / 2
}

#[test]
fn a_solid_with_a_hole_converts_and_can_be_constrained() {
    let Conversion { document, solids, notes } = converted(FRAME);
    let document = document.unwrap();
    assert_eq!((notes, solids[0].faces, genus(&document)), (vec![], 12, 1));
    assert!(
        (solids[0].volume.unwrap() - (60.0 * 40.0 * 8.0 + 10.0 * 40.0 * 22.0 - 30.0 * 20.0 * 8.0))
            .abs()
            < 1e-6
    );
    assert_eq!(
        (document.about().part.unwrap(), document.about().units.unwrap()),
        ("FR-600".into(), "mm".into())
    );
    let constraint = "<pml:conDISTANCE value='8'><pml:LOC1 xlink:href='#seat'/><pml:LOC2 xlink:href='#foot'/></pml:conDISTANCE></pml:PART>";
    let report = checked(&edited(&document.to_xml(), "</pml:PART>", constraint));
    assert_eq!((report.count(Verdict::Holds), report.findings), (1, vec![]));

    let renumbered = converted(&FRAME.replace('#', "#70")).document.unwrap();
    assert_eq!(renumbered.to_xml(), document.to_xml());
}

#[test]
fn other_surfaces_and_faults_are_named() {
    for (step, expected) in [
        (
            FRAME.replacen("PLANE(", "CYLINDRICAL_SURFACE(", 2).replacen("=LINE(", "=CIRCLE(", 1),
            "among its 12 faces it has 1 circular edge and 2 cylindrical faces.",
        ),
        (FRAME.replacen("=VERTEX_POINT('',#", "=VERTEX_POINT('',#999", 1), "which the file lacks."),
        (boxes(&[], ""), "The file holds no solid."),
    ] {
        let conversion = converted(&step);
        assert!(
            conversion.document.is_none() && conversion.notes[0].ends_with(expected),
            "{:?}",
            conversion.notes
        );
    }
    assert!(convert(&FRAME.as_bytes()[..3000]).is_err());
}

#[test]
fn voids_units_and_placements_are_applied() {
    let cubes = boxes(&[([0.0; 3], [4.0; 3]), ([1.0; 3], [2.0; 3])], "");
    let hollow =
        edited(&cubes, "#141=FACETED_BREP('',#140)", "#141=BREP_WITH_VOIDS('',#140,(#240))");
    let hollow = converted(&edited(&hollow, "#241=FACETED_BREP('',#240);", ""));
    assert!((hollow.solids[0].volume.unwrap() - 63.0).abs() < 1e-9);

    // An assembly in inches holds the box twice: as it is, and an inch along with a quarter turn.
    let assembly = "#10=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);#11=(CONVERSION_BASED_UNIT('INCH',#10)LENGTH_UNIT()NAMED_UNIT(*));\
        #12=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#11))REPRESENTATION_CONTEXT('',''));#13=AXIS2_PLACEMENT_3D('',#100,$,$);\
        #14=CARTESIAN_POINT('',(1.,0.,0.));#15=DIRECTION('',(0.,1.,0.));#16=AXIS2_PLACEMENT_3D('',#14,$,#15);\
        #17=REPRESENTATION_MAP(#13,#3);#18=MAPPED_ITEM('',#17,#13);#19=SHAPE_REPRESENTATION('',(#18,#16),#12);\
        #20=ITEM_DEFINED_TRANSFORMATION('','',#13,#16);\
        #21=(REPRESENTATION_RELATIONSHIP('','',#3,#19)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#20)SHAPE_REPRESENTATION_RELATIONSHIP());";
    let step = boxes(&[([0.0; 3], [1.0, 2.0, 3.0])], assembly);
    let conversion = converted(&step);
    assert_eq!(conversion.solids[0].bodies, ["body.1", "body.2"]);
    let xml = conversion.document.unwrap().to_xml();
    assert!(
        xml.contains("x=\"1\" y=\"2\" z=\"3\"") && xml.contains("x=\"23.4\" y=\"1\" z=\"3\""),
        "{xml}"
    );

    let mentioned = edited(&step, "#10=", "#24=SHAPE_REPRESENTATION('',(#141),#2);#10=");
    assert_eq!(converted(&mentioned).solids[0].uses, 2);

    let endless = edited(&step, "(#141),#2", "(#141,#23),#2")
        .replace("#10=", "#22=REPRESENTATION_MAP(#13,#19);#23=MAPPED_ITEM('',#22,#13);#10=");
    assert!(convert(endless.as_bytes()).unwrap_err().cause.contains("holds itself"));
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn real_files_convert_or_say_why_not() {
    let corpus = Path::new(&std::env::var_os("PDML_CORPUS").unwrap()).join("step");
    let entries =
        |folder: &Path| folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect::<Vec<_>>();
    let paths = entries(&corpus)
        .into_iter()
        .flat_map(|it| if it.is_dir() { entries(&it) } else { vec![it] });
    let mut polyhedra = Vec::new();
    for path in paths.filter(|it| it.extension().is_some_and(|it| it != "json")) {
        let conversion = convert(&std::fs::read(&path).unwrap()[..]).unwrap();
        let explained = conversion
            .solids
            .iter()
            .all(|it| it.bodies.is_empty() != it.others.is_empty() || it.faces == 0);
        assert!(
            explained && conversion.notes.iter().all(|it| !it.contains("not applied")),
            "{path:?}: {:?}",
            conversion.notes
        );
        if let Some(document) = conversion.document {
            genus(&document);
            assert_eq!(document.faults(), [], "{path:?}");
            polyhedra.extend(conversion.solids.iter().filter_map(|it| it.volume));
        }
    }
    // As Open CASCADE has them, in cubic millimetres.
    polyhedra.sort_by(f64::total_cmp);
    let rounded: Vec<String> = polyhedra.iter().map(|it| format!("{:.4}", it * 1e9)).collect();
    assert_eq!(rounded, ["1.7515", "4.6817", "6.3674", "6.3674", "7.5919", "17.8042", "429.4743"]);
}

#[test]
fn doubts_are_told_and_like_refusals_are_told_once() {
    let cube = boxes(&[([0.0; 3], [4.0; 3])], "");
    let open = converted(&edited(&cube, "#134,#135", "#134"));
    assert!(open.notes[0].contains("is not closed: it has a face on one side only of 4 edges"));
    assert_eq!((open.notes.len(), open.solids[0].volume), (1, None));
    let twins = converted(&edited(FRAME, "'foot'", "'seat'")).notes;
    assert!(twins.len() == 1 && twins[0].contains("several faces named seat"), "{twins:?}");

    let three = boxes(&[([0.0; 3], [4.0; 3]); 3], "#9=SPHERICAL_SURFACE('',$,1.);");
    let balls = edited(&three, "=FACE(", "=FACE_SURFACE(").replace("));\n", "),#9,.T.);\n");
    assert_eq!(
        converted(&balls).notes,
        [
            "3 solids, such as #141, are left out, since they are no polyhedra: among their 18 faces they have 18 spherical faces."
        ]
    );
}
