//! Things to draw pass from a worker to a stage as bytes, which JavaScript only carries.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Error;

pub fn pack(content: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(content).expect("numbers and lists always serialize")
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    postcard::from_bytes(bytes).map_err(|error| Error::invalid("parcel", error.to_string()))
}
