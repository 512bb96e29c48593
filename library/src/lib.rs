//! Parts libraries after ISO 13584. No network and no database.
