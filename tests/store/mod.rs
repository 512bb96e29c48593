//! The store in `PostgreSQL`, where it is not just as in SQLite. For the rest, `PDML_TEST_STORE=postgres`
//! runs the shared portal's tests on it.

mod alike;
mod connecting;
mod moving;

const PARTS: (&str, &str) = (
    "depot/parts.csv",
    "cage,part_number,name,distribution\n0DEM1,100-1,BRACKET,A\n0DEM1,200-1,SEEKER,D\n",
);
