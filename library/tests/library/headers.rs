//! A plain table and a captured page find the same unit in a header.

use pdml_library::capture::Page;
use pdml_library::description::header;
use pdml_library::measure::Conversion;

#[test]
fn a_unit_is_read_whole_or_not_at_all() {
    let cases = "Torque lb in=lbf·in|Torque in lb=lbf·in|Torque kgf cm=kgf·cm|Torque N m=Nm|\
        Torque in Nm=Nm|torque_ft_lb=lbf·ft|Rate N / mm=N/mm|Rate N/mm=N/mm|Weight lb / ft=lb/ft|\
        Weight kg per m=kg/m|Flow m³ / h=m^3/h|Flow l / min=L/min|Pressure kg / cm²=kg/cm^2|\
        Stiffness N m / rad=Nm/rad|Inertia kg m²=kg·m^2|Area sq in=in^2|Ix cm⁴=cm^4|\
        Speed m / s=m/s|Speed 1/min=rpm|Weight in lb=lb|Bore d mm=mm|Length L / mm=mm|d / mm=mm|\
        Mass m kg=kg|Length min mm=mm|Length 2 mm=mm|Groove N mm=mm|Square mm=mm|Hex bar mm=mm|\
        Load at 1000 rpm (N)=N|Weight per 100 (kg)=kg|Threads per inch=|Price / kg=|\
        Flow gal / min=|Viscosity mPa s=|Load at 1500 rpm=|Speed x1000 rpm=|Speed (rpm) x 1000=|\
        Speed x1000 (rpm)=|Speed ×10³ min⁻¹=|Load 1000 lbf=|Load (1,000 lbf)=|Ix 10^4 mm=|\
        Torque at 20°C Nm=Nm|Weight kg / 100 m=";
    let mut wrong = Vec::new();
    for (text, expected) in cases.split('|').filter_map(|it| it.split_once('=')) {
        let html =
            format!("<meta charset=utf-8><table><tr><th>Model<th>{text}<tr><td>A<td>1</table>");
        let tables = Page::read(html.as_bytes()).unwrap().tables().unwrap();
        let captured = tables[0].layout(None).likely_columns(&[]).remove(1).unit;
        for unit in [header(text).1, captured] {
            let one = Conversion::between(&unit, expected).and_then(|it| it.apply(&1.into()));
            if !one.is_ok_and(|it| it.compare(&1.into()).is_eq()) {
                wrong.push(format!("{text}: {unit}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}
