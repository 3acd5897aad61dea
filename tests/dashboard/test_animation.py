import io
import json

import numpy as np
import pytest
from PIL import Image

from weaklink.core import WeaklinkError
from weaklink.dashboard.app import create_app
from weaklink.dashboard.exports.animation import SIZE, animated_gif
from weaklink.dashboard.server.access import Access
from weaklink.dashboard.server.state import ServerState


def saved(image, kind="PNG"):
    image.save(file := io.BytesIO(), kind)
    return file


def test_flat_colours_and_delays_come_back_exactly():
    frames = [Image.new("RGB", SIZE, (233, 240, 246)) for _ in range(3)]
    for place, frame in enumerate(frames):
        frame.paste((0, 114, 178), (100 * place, 0, 100 * place + 50, 50))
    with Image.open(io.BytesIO(animated_gif(list(map(saved, frames)), [1200, 60, 2500]))) as gif:
        for place, delay in enumerate([1200, 60, 2500]):
            gif.seek(place)
            assert gif.info["duration"] == delay
            assert np.array_equal(gif.convert("RGB"), frames[place])


def test_frames_that_the_page_would_not_send_are_refused():
    good = Image.new("RGB", SIZE)
    for pictures, cause in [
        ([], "one delay for each"),
        ([saved(Image.new("1", (5000, 5000)))], "960 by 600"),
        ([saved(good, "BMP")], "not a readable PNG"),
        ([io.BytesIO(saved(good).getvalue()[:200])], "not a readable PNG"),
    ]:
        with pytest.raises(WeaklinkError, match=cause):
            animated_gif(pictures, [100])


def test_the_route_bounds_what_it_takes():
    state = ServerState("karate")
    client, picture = create_app(state, Access()).server.test_client(), saved(Image.new("RGB", SIZE)).getvalue()
    for delays, content, status in [
        ([100], picture, 200),
        ([], picture, 400),
        ([100] * 81, picture, 400),
        ([10**6], picture, 400),
        ([100], bytes(65 << 20), 413),
    ]:
        form = {"timing": json.dumps({"delays": delays}), "frames": [(io.BytesIO(content), "frame") for _ in delays]}
        assert client.post("/api/animation.gif", data=form).status_code == status
    state.jobs.close()
