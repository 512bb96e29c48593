use pdml_library::measure::{Quantity, choices};

fn convert(text: &str, unit: &str) -> Result<String, String> {
    Ok(Quantity::read(text)?.in_unit(unit)?.to_string())
}

#[test]
fn quantities_are_converted_exactly() {
    for (text, unit, wanted) in [
        ("0.5 in", "mm", "12.7"),
        ("1/2\"", "mm", "12.7"),
        ("1-1/2 INCHES", "mm", "38.1"),
        ("1 1/4", "in", "1.25"),
        (".5cm", "µm", "5000"),
        ("12 MM", "millimetres", "12"),
        ("2 kN", "N", "2000"),
        ("1000 lbf", "kN", "4.4482216152605"),
        ("1 lb", "g", "453.59237"),
        ("10,000 h", "min", "600000"),
        ("1e4h", "hours", "10000"),
        ("3000 rpm", "r/min", "3000"),
        ("3000 1/min", "r/min", "3000"),
        ("50 Hz", "min-1", "3000"),
        ("3000/min", "min⁻¹", "3000"),
        ("1 rad/s", "rpm", "9.54929658551"),
        ("0.25 rev", "°", "90"),
        ("2 Mrev", "million revolutions", "2"),
        ("−40 °F", "°C", "-40"),
        ("100 DEG CELSIUS", "°F", "212"),
        ("0 °C", "K", "273.15"),
        ("640 N/mm²", "MPa", "640"),
        ("1 ksi", "lbf/in^2", "1000"),
        ("12 lbf·in", "ft-lb", "1"),
        ("1 kN m", "Nm", "1000"),
        ("7.85 g/cm3", "kg.m**-3", "7850"),
        ("60 HRC", "HRC", "60"),
    ] {
        assert_eq!(convert(text, unit).as_deref(), Ok(wanted), "{text} in {unit}");
    }
    assert_eq!(choices("rpm"), ["rpm", "r/min", "Hz", "rad/s"]);
}

#[test]
fn a_unit_of_another_kind_is_refused() {
    for (text, unit, cause) in [
        ("2 kg", "kN", "it is a force, and kg measures a mass. Use kN, N, lbf"),
        ("5 nm", "N·m", "nm measures a length"),
        ("5 furlongs", "mm", "\"furlongs\" is no unit"),
        ("5 mm", "HRC", "cannot be converted"),
        ("5 mm", "", "states no unit"),
        ("12,5", "mm", "Write one as 1234.5"),
        ("0,500", "mm", "is no number"),
        ("1 2", "mm", "is no number"),
        ("1/0", "mm", "no unit"),
        ("1e999", "mm", "is no number"),
        ("1 m^99*m^99", "mm", "no unit"),
        ("", "mm", "is no number"),
    ] {
        let fault = convert(text, unit).unwrap_err();
        assert!(fault.contains(cause), "{text} in {unit}: {fault}");
    }
}
