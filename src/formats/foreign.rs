//! Files that people have beside their maps, and that this crate does not read.

use super::text;

const AS_MAP: &str = "save the place as a ROS map (YAML and PGM), or as a scene";
const AS_IMAGE: &str = "a map needs a YAML file, and its image as PGM, PNG, BMP or JPEG";
pub(super) const AS_VEHICLE: &str =
    "a vehicle is JSON, Nav2's parameters or Autoware's vehicle_info";
const UNPACK: &str = "unpack it first";
const AS_SCENE: &str = "give one of those";

/// How a file begins, what it is, and what to do instead.
const BEGINNINGS: [(&[u8], &str, &str); 18] = [
    (b"#ROSBAG", "a ROS bag", AS_MAP),
    (b"\x89MCAP", "an MCAP recording", AS_MAP),
    (b"SQLite format", "an SQLite database, such as a ROS 2 bag", AS_MAP),
    (b"# .PCD", "a PCD point cloud", AS_MAP),
    (b"ply\n", "a PLY mesh or point cloud", AS_MAP),
    (b"LASF", "a LAS point cloud", AS_MAP),
    (b"# Octomap", "an OctoMap", AS_MAP),
    (b"type octile", "a Moving AI grid map", AS_MAP),
    (b"discretization(cells)", "an SBPL environment", AS_MAP),
    (b"\x93NUMPY", "a NumPy array", "in Python, give it to Scene.from_occupancy"),
    (b"MATLAB", "a MATLAB file", AS_SCENE),
    (b"%PDF", "a PDF document", AS_SCENE),
    (b"PK\x03\x04", "a ZIP archive, or a spreadsheet", UNPACK),
    (b"\x1F\x8B", "a gzip archive", UNPACK),
    (b"II*\0", "a TIFF image", AS_IMAGE),
    (b"MM\0*", "a TIFF image", AS_IMAGE),
    (b"GIF8", "a GIF image", AS_IMAGE),
    (b"RIFF", "a WebP image or other RIFF file", AS_IMAGE),
];

/// What a text mentions, what it is, and what to do instead. The first that matches counts.
const MENTIONS: [(&str, &str, &str); 17] = [
    ("<osm", "OpenStreetMap XML, such as a Lanelet2 map", AS_MAP),
    ("<OpenDRIVE", "an OpenDRIVE road network", AS_SCENE),
    ("<OpenSCENARIO", "an OpenSCENARIO file", AS_SCENE),
    ("<sdf", "a Gazebo SDF file", AS_MAP),
    ("<robot", "a URDF robot description", AS_VEHICLE),
    ("<html", "an HTML page", "download the file itself"),
    ("<svg", "an SVG picture", AS_SCENE),
    ("<kml", "a KML file", AS_SCENE),
    ("<gpx", "a GPX track", AS_SCENE),
    ("\"coordinates\"", "GeoJSON", "give its outlines, in metres, as a scene's obstacles"),
    ("SECTION\n", "a DXF drawing", AS_MAP),
    ("git-lfs.github.com", "a Git LFS pointer", "fetch the file with `git lfs pull`"),
    ("numberofangles:", "a set of SBPL primitives", AS_SCENE),
    ("\"lattice_metadata\"", "a Nav2 lattice file", AS_SCENE),
    ("\"lower_bound\"", "a candidate graph", AS_SCENE),
    ("s,x,y,heading", "a path", AS_SCENE),
    ("\"direction\"", "a path", AS_SCENE),
];

/// What a file is, and what to do instead. Ask once reading it has failed: its kind is then the
/// better explanation.
pub(super) fn identify(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    if let Some(&(_, what, remedy)) = BEGINNINGS.iter().find(|sign| bytes.starts_with(sign.0)) {
        return Some((what, remedy));
    }
    let text = text::decode(bytes).ok()?;
    let is_xml = text.trim_start().starts_with('<');
    // A scene, a map or a scenario with a fault keeps its own error, whatever else it mentions.
    let own = if is_xml {
        &["commonRoad"][..]
    } else {
        &["bounds", "image:", "wheel", "ros__parameters"]
    };
    if own.iter().any(|word| text.contains(word)) {
        return None;
    }
    let sign =
        MENTIONS.iter().find(|sign| sign.0.starts_with('<') == is_xml && text.contains(sign.0));
    sign.map(|sign| (sign.1, sign.2)).or(is_xml.then_some(("an XML file", AS_SCENE)))
}
