"""Write the Arrow streams on standard input as a GeoPackage's layers, named by their metadata.

It is a process of its own, as GDAL holds the interpreter and would delay every other report.
"""

import sys

import pyarrow as pa
import pyogrio


def main(path: str, layers: int) -> None:
    """Each goes in as one stream: added in parts, it would be indexed a row at a time."""
    pyogrio.set_gdal_config_options({"OGR_SQLITE_PRAGMA": "page_size=16384"})  # fewer writes
    for _ in range(layers):
        stream = pa.ipc.open_stream(sys.stdin.buffer)
        about = stream.schema.metadata
        pyogrio.write_arrow(
            stream,
            path,
            layer=about[b"layer"].decode(),
            driver="GPKG",
            geometry_name="geom",
            geometry_type="Point",
            crs="EPSG:4326",
            layer_metadata={"DESCRIPTION": about[b"description"].decode()},
            dataset_options={"VERSION": "1.2"},  # older GIS programs warn of later versions
        )


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
