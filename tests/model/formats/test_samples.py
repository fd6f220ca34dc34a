import pytest

from model.formats import SUFFIXES, read_tiles, write_tiles


@pytest.mark.slow
def test_every_real_file_is_read_whole_and_exported(samples, tmp_path):
    files = [file for file in samples.rglob("*") if file.suffix in SUFFIXES]
    assert files
    for file in files:
        system = read_tiles(file)
        assert not system.not_audited, file
        assert not [warning for warning in system.warnings if "unknown" in warning], file
        for suffix in (".yaml", ".tiles"):
            back = read_tiles(write_tiles(system, tmp_path / f"copy{suffix}")[0])
            assert [tile.glues for tile in back.tiles] == [tile.glues for tile in system.tiles], file
            assert (set(back.doubles), set(back.seed)) == (set(system.doubles), set(system.seed)), file
