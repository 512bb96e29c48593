use pdml_geometry::draw::{Scene, Viewpoint};
use pdml_geometry::{check, step};

use crate::step::boxes;
use crate::{BODY, HEAD, LOWER, TRIANGLE, UPPER, design, edited};

fn scene(files: &[(&str, &str)]) -> Scene {
    let design = design(files);
    Scene::new(&design, &check(&design))
}

/// The title of the last face that is painted over a place in the picture.
fn seen(svg: &str, x: f64, y: f64) -> Option<&str> {
    svg.rsplit("<path d=\"").find_map(|path| {
        let title = path.split_once("<title>")?.1.split_once('<')?.0;
        let mut is_inside = false;
        for ring in path.split_once('"')?.0.split('M').skip(1) {
            let numbers: Vec<f64> = ring.split(['L', ' ']).map(|it| it.parse().unwrap()).collect();
            for (a, b) in numbers.chunks(2).zip(numbers.chunks(2).cycle().skip(1)) {
                is_inside ^= (a[1] > y) != (b[1] > y)
                    && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]);
            }
        }
        is_inside.then_some(title)
    })
}

/// Bars that run through each other, so that no order of whole faces is right. Rays say what is.
#[test]
fn the_nearest_face_is_painted_last() {
    let bars = [
        ([-6.0, -1.0, -2.0], [6.0, 1.0, 2.0]),
        ([-2.0, -6.0, -1.0], [2.0, 6.0, 1.0]),
        ([-1.0, -2.0, -6.0], [1.0, 2.0, 6.0]),
    ];
    let xml = step::convert(boxes(&bars, "").as_bytes()).unwrap().document.unwrap().to_xml();
    let (scene, scale) = (scene(&[("a", &xml)]), 480.0 / 41_f64.sqrt());
    for viewpoint in [Viewpoint::Above, Viewpoint::Below, Viewpoint::Behind] {
        let svg = scene.svg(viewpoint, "d", "");
        let ((sin, cos), (rise, level)) = (
            viewpoint.angles().0.to_radians().sin_cos(),
            viewpoint.angles().1.to_radians().sin_cos(),
        );
        let (right, up, eye) =
            ([cos, sin, 0.0], [-rise * sin, rise * cos, level], [level * sin, -level * cos, rise]);
        let struck = |x: f64, y: f64| {
            let hits = bars.iter().zip(1..).filter_map(|((low, high), bar)| {
                let slabs = [0, 1, 2].map(|axis| {
                    let start = (right[axis] * x - up[axis] * y) / scale;
                    let (a, b) =
                        ((low[axis] - start) / eye[axis], (high[axis] - start) / eye[axis]);
                    (a.min(b), a.max(b), [5, 3, 1][axis] + usize::from(b > a))
                });
                let near = slabs.iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
                slabs
                    .iter()
                    .all(|it| it.0 < near.1)
                    .then(|| (near.1, format!("FACE body.{bar}.face{}", near.2)))
            });
            hits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|hit| hit.1)
        };
        let mut faces = 0;
        for (x, y) in (-11..12)
            .flat_map(|x| (-11..12).map(move |y| (f64::from(x) * 37.0, f64::from(y) * 37.0)))
        {
            let expected = struck(x, y);
            if [(0.3, 0.0), (-0.3, 0.0), (0.0, 0.3), (0.0, -0.3)]
                .iter()
                .all(|it| struck(x + it.0, y + it.1) == expected)
            {
                assert_eq!(seen(&svg, x, y), expected.as_deref(), "{viewpoint:?} at {x}, {y}");
                faces += usize::from(expected.is_some());
            }
        }
        assert!(faces > 200);
    }
}

#[test]
fn a_hole_shows_what_lies_behind_it() {
    let scene = scene(&[("upper", UPPER), ("lower", LOWER)]);
    assert_eq!(
        (scene.viewpoint, scene.owners.join(" ")),
        (Viewpoint::Below, "upper lower".to_owned())
    );
    let svg = self::scene(&[("lower", LOWER)]).svg(Viewpoint::Top, "d", "");
    assert_eq!(
        [-150.0, -350.0, 150.0].map(|x| seen(&svg, x, 0.0).unwrap()),
        ["FACE cavity-floor", "FACE land", "FACE ramp"]
    );
}

#[test]
fn linked_faces_are_hatched_and_broken_constraints_marked() {
    let svg =
        |body: &str| scene(&[("head", HEAD), ("body", body)]).svg(Viewpoint::Above, "d", "<b>");
    assert!(
        svg(BODY).contains("<title>FACE top of body.pml</title>")
            && svg(BODY).contains("url(#d-1)")
    );
    assert!(!svg(BODY).contains("class=\"broken\"") && !svg(BODY).contains("<b>"));
    assert_eq!(svg(&edited(BODY, "z=\"12\"", "z=\"11\"")).matches("class=\"broken\"").count(), 3);

    let triangle = scene(&[("a", TRIANGLE)]);
    assert!(triangle.viewpoint == Viewpoint::Top && !triangle.is_empty());
}
