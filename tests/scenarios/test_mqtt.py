"""glyphd-mqtt between Debian's mosquitto and the daemon."""
import contextlib
import json
import os
import signal
import socket
import time

import pytest

from harness.client import Client
from harness.mqtt import GLYPHD_MQTT, Bridge, Broker
from harness.programs import GLYPHCTL, GLYPHD, TIMEOUT_S, Daemon, accepts, free_port, memory_kb, run, wait_for
from harness.shell import shows
from ports.crystalfontz import CrystalFontz

CONFIG = "homeassistant/device/glyphd_hall/config"


@pytest.fixture
def broker():
    with Broker() as running:
        yield running


@contextlib.contextmanager
def joined(broker, daemon, *flags, **options):
    """Once the bridge is online, it has subscribed."""
    with Bridge(broker, daemon, *flags, **options) as bridge:
        broker.await_state("status", "online", options.get("name", "hall"))
        yield bridge


def description(broker, accept=bool):
    return wait_for(lambda: [json.loads(text) for text in broker.messages(CONFIG)[-1:]],
                    lambda last: last and accept(last[0]))[0]


def screens(daemon):
    return {screen["name"] for screen in json.loads(daemon.ctl("ls", "--json").stdout)} - {"_server_screen"}


def test_rows_come_in_and_their_state_goes_out(broker, daemon):
    with joined(broker, daemon) as bridge:
        broker.publish("glyphd/hall/row/1/set", "21°C in Łódź")
        broker.publish("glyphd/hall/row/3/set", "third\n")
        shows(daemon, "21°C in Łódź", "", "third")
        broker.await_state("row/1", "21°C in Łódź")
        for row in 1, 3, 2:
            broker.publish(f"glyphd/hall/row/{row}/set", "")
        broker.await_state("row/2", "")
        assert screens(daemon) == set()
        broker.publish("glyphd/hall/row/5/set", "below")
        broker.publish("glyphd/hall/row/first/set", "named")
        wait_for(bridge.log, lambda log: "row 5: the display has only 4" in log and "row/first/set" in log)


def test_a_row_sent_to_the_topic_of_its_state_is_explained(broker, daemon):
    with joined(broker, daemon) as bridge:
        broker.publish("glyphd/hall/row/1", "Hello")
        assert "/set" in wait_for(bridge.log, lambda log: '"Hello" on row/1 is ignored' in log)
        assert screens(daemon) == set()


def test_a_page_is_a_whole_screen_until_an_empty_message_removes_it(broker, daemon):
    with joined(broker, daemon) as bridge:
        broker.publish("glyphd/hall/page/weather/set", "Outside\r\n\r\n4°C, with rain until noon\n")
        shows(daemon, "Outside", "", "4°C, with rain until", "noon")
        broker.publish("glyphd/hall/page/weather/set", "Dry\n9°C")
        shows(daemon, "Dry", "9°C")
        broker.await_state("page/weather", "Dry\n9°C")
        broker.publish("glyphd/hall/page/bins/set", "Paper")
        wait_for(lambda: screens(daemon), {"mqtt-page-weather", "mqtt-page-bins"})
        for name in "unknown", "weather":
            broker.publish(f"glyphd/hall/page/{name}/set", "")
        broker.await_state("page/weather", "")
        assert screens(daemon) == {"mqtt-page-bins"} and "warning" not in bridge.log()


@pytest.mark.parametrize("display", [{"size": "16x2"}, {"controller": "ssd1306"}], ids=str)
@pytest.mark.parametrize("lines", [["21°C"], ["Outside", "4°C"], ["Washing is done now"]], ids=str)
def test_a_page_is_drawn_as_show_large_draws(broker, display, lines):
    def picture():
        return daemon.ctl("snapshot", "--svg", "-").stdout

    with Daemon(display=display) as daemon, joined(broker, daemon):
        daemon.ctl("show", "--large", *lines)
        wait_for(daemon.rows, lambda rows: lines[0].split()[0] in "".join(rows))
        large = picture()
        daemon.ctl("show", "Something else")
        wait_for(picture, lambda seen: seen != large)
        broker.publish("glyphd/hall/page/main/set", "\n".join(lines))
        wait_for(picture, large)


def test_a_long_line_of_a_page_moves_and_leaves_the_others_in_view(broker):
    with Daemon(display={"size": "16x2"}) as daemon, joined(broker, daemon):
        broker.publish("glyphd/hall/page/main/set", "Now playing\nSymphony number nine")
        assert wait_for(daemon.rows, lambda rows: "nine" in rows[1])[0] == "Now playing"


def test_a_page_is_never_a_template(broker, daemon):
    lines = ["{large}{host}{fill}", "{bar:500} {{ {or} {}", '"\\ %s%n', "screen_keep x"]
    with joined(broker, daemon):
        broker.publish("glyphd/hall/page/main/set", "\n".join(lines))
        shows(daemon, *lines)
        assert screens(daemon) == {"mqtt-page-main"}


@pytest.mark.parametrize("topic", ["page/main/set", "row/1/set"])
def test_with_priority_it_replaces_the_usual_screen_until_an_empty_message(broker, daemon, topic):
    def states():
        return {screen["name"]: screen["state"] for screen in json.loads(daemon.ctl("ls", "--json").stdout)}

    with joined(broker, daemon, "--priority", "foreground"):
        broker.publish(f"glyphd/hall/{topic}", "Door open")
        shows(daemon, "Door open")
        daemon.ctl("show", "Usual")
        assert states()["main"] == "outranked"
        broker.publish(f"glyphd/hall/{topic}", "")
        shows(daemon, "Usual")


def test_a_17th_page_is_refused_until_another_is_removed(broker, daemon):
    def has_pages(numbers):
        wait_for(lambda: screens(daemon), {f"mqtt-page-{number}" for number in numbers})

    with joined(broker, daemon) as bridge:
        for number in range(17):
            broker.publish(f"glyphd/hall/page/{number}/set", "Text")
        assert "an empty message" in wait_for(bridge.log, lambda log: "at most 16 pages" in log)
        broker.publish("glyphd/hall/page/15/set", "Changed")
        broker.await_state("page/15", "Changed")
        has_pages(range(16))
        # The names of removed pages must not use up the room for new ones.
        for number in range(16, 40):
            broker.publish(f"glyphd/hall/page/{number - 16}/set", "")
            broker.publish(f"glyphd/hall/page/{number}/set", "Text")
            broker.await_state(f"page/{number}", "Text")
        has_pages(range(24, 40))


@pytest.mark.parametrize("topic, cure", [
    *((f"page/{name}/set", "up to 48 of a-z") for name in ("", "a b", 'a"b', "küche", "a/b", "x" * 49)),
    ("page", "page/NAME/set"), ("page/a/get", "page/NAME/set"), ("page/a", "ends in /set")])
def test_a_wrong_topic_for_a_page_is_explained(broker, daemon, topic, cure):
    with joined(broker, daemon) as bridge:
        broker.publish(f"glyphd/hall/{topic}", "Wrong")
        wait_for(bridge.log, lambda log: cure in log)
        broker.publish(f"glyphd/hall/page/{'x' * 48}/set", "Right")
        shows(daemon, "Right")
        assert screens(daemon) == {"mqtt-page-" + "x" * 48}


def test_pages_return_after_a_restart_and_a_reboot_but_removed_ones_do_not(broker):
    with Daemon(server={"state": "off"}) as daemon, joined(broker, daemon):
        for name, text in ("gone", "Old"), ("stays", "One\nTwo"), ("gone", ""):
            broker.publish(f"glyphd/hall/page/{name}/set", text)
            broker.await_state(f"page/{name}", text)
        daemon.kill()
        daemon.start()
        shows(daemon, "One", "Two")
        assert screens(daemon) == {"mqtt-page-stays"}
        broker.stop(forget=True)
        broker.start()
        broker.await_state("page/stays", "One\nTwo")
    with Daemon() as after_a_reboot, joined(broker, after_a_reboot):
        shows(after_a_reboot, "One", "Two")
        assert screens(after_a_reboot) == {"mqtt-page-stays"}


@pytest.mark.parametrize("broker_forgets", [False, True])
def test_a_page_of_an_earlier_run_can_be_removed_while_the_daemon_is_away(broker, daemon, broker_forgets):
    with joined(broker, daemon):
        broker.publish("glyphd/hall/page/old/set", "Old")
        broker.await_state("page/old", "Old")
    broker.await_state("status", "offline")
    broker.stop(forget=broker_forgets)
    broker.start()
    with joined(broker, daemon):
        daemon.stop()
        broker.await_state("health", "no daemon")
        broker.publish("glyphd/hall/page/old/set", "")
        broker.await_state("page/old", "")
        assert "mqtt-page-old" in (daemon.folder / "state").read_text()
        daemon.start()
        wait_for(lambda: screens(daemon), set())


def test_a_log_scrolls_and_an_empty_message_removes_it(broker, daemon):
    with joined(broker, daemon):
        for payload in "one", "two\r\nthree\n", "four", "five":
            broker.publish("glyphd/hall/log", payload)
        shows(daemon, "two", "three", "four", "five")
        broker.publish("glyphd/hall/log", "")
        wait_for(lambda: screens(daemon), set())


def test_one_topic_reaches_every_display_and_another_only_one(broker, daemon):
    other = Daemon(display={"size": "16x2"})
    with other, joined(broker, daemon), joined(broker, other, name="shed"):
        broker.publish("glyphd/all/alert", "Dinner is on the table")
        shows(daemon, "Dinner is on the", "table")
        shows(other, "Dinner is on the", "table")
        broker.publish("glyphd/shed/alert", "Door\nopen")
        shows(other, "Door", "open")
        assert "Door" not in daemon.rows()


def test_light_and_brightness_both_ways_and_after_a_restart(broker):
    daemon = Daemon(display={"controller": "ssd1306", "off_brightness": 5})
    with daemon, joined(broker, daemon) as bridge:
        broker.await_state("brightness", "50")
        broker.publish("glyphd/hall/brightness/set", "30")
        broker.publish("glyphd/hall/light/set", "OFF")
        for _ in range(2):
            wait_for(lambda: [daemon.status()[name] for name in ("brightness", "light")], [30, "off"])
            daemon.stop()
            daemon.start()
        broker.await_state("light", "OFF")
        wait_for(lambda: daemon.status()["light"], "off")
        daemon.ctl("backlight", "on")
        broker.await_state("light", "ON")
        broker.publish("glyphd/hall/brightness/set", "255")
        wait_for(bridge.log, lambda log: "from 0 to 100" in log)
        daemon.stop()
        daemon.start()
        wait_for(lambda: daemon.status()["brightness"], 30)
        broker.publish("glyphd/hall/row/1/set", "After the light")
        shows(daemon, "After the light")
        assert daemon.status()["light"] == "on"


def test_auto_gives_the_light_back_to_the_clients(broker, daemon):
    with joined(broker, daemon), Client(daemon) as client:
        client.open_screen()
        for overruled, wish in ("ON", "off"), ("OFF", "on"):
            client.do(f"backlight {wish}")
            broker.publish("glyphd/hall/light/set", overruled)
            wait_for(lambda: daemon.status()["light_override"], overruled.lower())
            broker.await_state("light", overruled)
            broker.publish("glyphd/hall/light/set", "AUTO")
            broker.await_state("light", wish.upper())
            assert [daemon.status()[name] for name in ("light", "light_override")] == [wish, "open"]


def test_an_alert_lights_an_oled_and_the_light_is_still_off_after_a_restart(broker):
    with Daemon(display={"controller": "ssd1306"}) as daemon, joined(broker, daemon):
        broker.publish("glyphd/hall/light/set", "OFF")
        broker.await_state("light", "OFF")
        daemon.ctl("alert", "--ttl", "0", "Door open")
        broker.await_state("light", "ON")
        daemon.ctl("clear", "--all")
        broker.await_state("light", "OFF")
        daemon.stop()
        daemon.start()
        wait_for(lambda: daemon.status()["light_override"], "off")


@pytest.mark.parametrize("topic", ["row/1/set", "page/song/set", "log"])
def test_with_wake_an_update_wakes_the_display(broker, topic):
    with (Daemon(screens={"sleep": "300ms"}) as daemon, joined(broker, daemon, "--wake"),
          Client(daemon) as client):
        wait_for(lambda: client.status()["asleep"], "yes")

        def after_an_update():
            broker.publish(f"glyphd/hall/{topic}", "Next song")
            return client.status()["asleep"]

        wait_for(after_an_update, "no")


def test_keys_go_out_and_still_do_their_work_but_not_from_the_menu(broker, daemon):
    with joined(broker, daemon), Client(daemon) as client:
        client.do("client_add_key -exclusively F1", "key_press F1", r'key_press "a\"b"')
        assert client.event() == "key F1"
        client.do("key_press Escape", "key_press Down", "key_press Escape", "key_press Up")
        keys = wait_for(lambda: broker.messages("glyphd/hall/key"), lambda keys: "Up" in "".join(keys))
        assert list(map(json.loads, keys)) == [{"event_type": key} for key in ("F1", 'a"b', "Escape", "Up")]
        assert {"F1", 'a"b'} < set(description(broker)["components"]["keys"]["event_types"])


def test_where_keys_are_not_allowed_the_rest_works(broker):
    with Daemon(server={"access": "strict"}) as daemon:
        with joined(broker, daemon, server=f"127.0.0.1:{daemon.port}") as bridge:
            broker.publish("glyphd/hall/row/1/set", "Works")
            shows(daemon, "Works")
            assert "join the socket's group" in bridge.log()


def test_health_and_the_displays_own_keys(broker):
    with CrystalFontz(631) as display, display.daemon(keys={"Play": 13}) as daemon, joined(broker, daemon):
        assert "Play" in description(broker)["components"]["keys"]["event_types"]
        broker.await_state("health", "ok")
        display.unplug()
        broker.await_state("health", "offline")
        broker.await_state("problem", lambda text: "there is no display" in text)
        daemon.stop()
        broker.await_state("health", "no daemon")


def test_home_assistant_gets_one_device_whose_topics_work(broker):
    with Daemon(display={"controller": "cfa633"}) as daemon, joined(broker, daemon):
        config = description(broker)
        entities = config.pop("components")
        version = run(GLYPHD, "--version").stdout.split()[1]
        assert config == {
            "device": {"identifiers": ["glyphd_hall"], "name": "hall", "sw_version": version,
                       "model": "cfa633 16x2"},
            "origin": {"name": "glyphd", "sw_version": version}, "availability_topic": "glyphd/hall/status"}
        assert {name: entity["platform"] for name, entity in entities.items()} == {
            "alert": "notify", "log": "notify", "row1": "text", "row2": "text", "light": "light",
            "page": "text", "keys": "event", "health": "sensor", "problem": "sensor"}
        assert len({entity["unique_id"] for entity in entities.values()}) == len(entities)
        assert entities["health"]["entity_category"] == "diagnostic"
        for name, kind, payload in [("row2", "", "Hi"), ("page", "", "A\nB"), ("light", "", "OFF"),
                                    ("light", "brightness_", "40")]:
            broker.publish(entities[name][f"{kind}command_topic"], payload)
            wait_for(lambda: broker.messages(entities[name][f"{kind}state_topic"])[-1:], [payload])
        assert entities["light"]["brightness_scale"] == 100


def test_it_is_announced_again_to_home_assistant_and_when_the_display_changes(broker, daemon):
    with joined(broker, daemon):
        assert "brightness_scale" not in description(broker)["components"]["light"]
        broker.publish("homeassistant/status", "online")
        wait_for(lambda: len(broker.messages(CONFIG)), 2)
        daemon.reload(display={"size": "16x2"})
        changed = description(broker, lambda config: "16x2" in config["device"]["model"])
        assert changed["components"]["row3"] == {"platform": "text"}


@pytest.mark.parametrize("prefix, topics", [("off", []), ("ha/one", ["ha/one/device/glyphd_hall/config"])])
def test_discovery_can_be_moved_or_switched_off(broker, daemon, prefix, topics):
    with joined(broker, daemon, "--discovery", prefix):
        assert [word for word in broker.heard.read_text().split() if word.endswith("config")] == topics


@pytest.mark.parametrize("topic", ["homeassistant/status", "ha/status"])
def test_the_birth_message_is_heard_whatever_the_prefix(broker, daemon, topic):
    with joined(broker, daemon, "--discovery", "ha"):
        # Only a refresh finds this change, and a refresh is no reason to describe the display again.
        daemon.ctl("backlight", "off")
        broker.await_state("light", "OFF")
        assert len(broker.messages("ha/device/glyphd_hall/config")) == 1
        broker.publish(topic, "online")
        wait_for(lambda: len(broker.messages("ha/device/glyphd_hall/config")), 2)


def test_rows_that_went_while_the_bridge_was_stopped_are_removed(broker, daemon):
    with joined(broker, daemon):
        assert "unique_id" in description(broker)["components"]["row4"]
    broker.await_state("status", "offline")
    with Daemon(display={"size": "16x2"}) as smaller, joined(broker, smaller):
        entities = description(broker, lambda config: "16x2" in config["device"]["model"] and
                               "row4" in config["components"])["components"]
        assert entities["row3"] == entities["row4"] == {"platform": "text"} != entities["row2"]


def test_on_after_a_brightness_of_0_brings_back_the_one_before(broker):
    with Daemon(display={"controller": "ssd1306"}) as daemon, joined(broker, daemon):
        for level in "30", "0":
            broker.publish("glyphd/hall/brightness/set", level)
            broker.await_state("brightness", level)
        broker.await_state("light", "OFF")
        broker.publish("glyphd/hall/light/set", "ON")
        broker.await_state("brightness", "30")
        broker.await_state("light", "ON")
        daemon.ctl("brightness", "0")
        broker.publish("glyphd/hall/light/set", "ON")
        wait_for(lambda: daemon.status()["brightness"], 30)
        daemon.stop()
        broker.await_state("health", "no daemon")
        for subtopic, payload in ("light", "ON"), ("brightness", "0"), ("row/1", "Last"):
            broker.publish(f"glyphd/hall/{subtopic}/set", payload)
        broker.await_state("row/1", "Last")
        daemon.start()
        wait_for(lambda: screens(daemon), {"mqtt"})
        assert daemon.status()["brightness"] == 0


def test_a_long_alert_wraps(broker):
    with Daemon(display={"size": "16x2"}) as daemon, joined(broker, daemon):
        rows = [f"{number:03} of the rows" for number in range(40)]
        broker.publish("glyphd/hall/alert", " ".join(rows))
        wait_for(daemon.rows, lambda seen: seen in [rows[at:at + 2] for at in range(1, 31)])


def test_what_is_retained_is_shown_again_if_it_is_a_row(broker, daemon):
    for topic in "hall/alert", "all/alert", "hall/log", "hall/row/2/set":
        broker.publish(f"glyphd/{topic}", topic, retain=True)
    with joined(broker, daemon) as bridge:
        broker.publish("glyphd/hall/row/1/set", "Not retained")
        shows(daemon, "Not retained", "hall/row/2/set")
        broker.await_state("row/1", "Not retained")
        assert screens(daemon) == {"mqtt"}
        bridge.process.terminate()
        assert bridge.process.wait() == 0
    broker.await_state("status", "offline")
    with Daemon() as after_a_reboot, joined(broker, after_a_reboot):
        shows(after_a_reboot, "Not retained", "hall/row/2/set")


def test_a_retained_command_that_undoes_a_newer_one_is_logged(broker, daemon):
    broker.publish("glyphd/hall/row/1/set", "Old", retain=True)
    with joined(broker, daemon) as bridge:
        broker.publish("glyphd/hall/row/1/set", "New")
        broker.await_state("row/1", "New")
        assert "retained" not in bridge.log()
    with Bridge(broker, daemon) as bridge:
        wait_for(bridge.log, lambda log: "the retained message on row/1/set replaces" in log)


def test_an_alert_that_a_dying_daemon_did_not_take_is_shown_by_the_next(broker):
    with Daemon(server={"state": "off"}) as daemon, joined(broker, daemon):
        daemon.process.send_signal(signal.SIGSTOP)
        broker.publish("glyphd/hall/alert", "Not lost")
        wait_for(lambda: broker.messages("glyphd/hall/alert"))
        daemon.kill()
        daemon.start()
        shows(daemon, "Not lost")


def test_refusals_do_not_flood_the_log(broker, daemon):
    with joined(broker, daemon) as bridge:
        began = time.monotonic()
        for number in range(4):
            broker.publish(f"glyphd/hall/row/{5 + number % 2}/set", "below")
            broker.publish("glyphd/hall/row/1/set", str(number))
            shows(daemon, str(number))
        # One line in ten seconds.
        assert 1 <= bridge.log().count("refuses") <= 1 + (time.monotonic() - began) // 10


def test_a_broker_that_is_silent_or_forbids_the_topics_is_reported(daemon, tmp_path):
    (tmp_path / "rules").write_text("topic readwrite other/#\n")
    port = free_port()
    guarded = Broker(f"listener {port} 127.0.0.1\nallow_anonymous true\nacl_file {tmp_path}/rules")
    with guarded, socket.create_server(("127.0.0.1", 0)) as mute, joined(guarded, daemon) as allowed:
        with Bridge(guarded, daemon, name="a", url=f"mqtt://127.0.0.1:{port}") as forbidden:
            with Bridge(guarded, daemon, name="b", url="mqtt://%s:%d" % mute.getsockname()) as unheard:
                wait_for(forbidden.log, lambda log: "read and write glyphd/#" in log, 8 + TIMEOUT_S)
                wait_for(unheard.log, lambda log: "it does not answer" in log)
        assert "warning" not in allowed.log()


@pytest.mark.parametrize("order", ["-b -d +b +d", "-b -d +d +b", "-d -b +b +d", "-d +d -b +b"])
def test_broker_and_daemon_restart_in_any_order(broker, order):
    with Daemon(server={"state": "off"}) as daemon, joined(broker, daemon):
        broker.publish("glyphd/hall/row/1/set", "Before")
        shows(daemon, "Before")
        steps = {"-b": lambda: broker.stop(forget=True), "+b": broker.start,
                 "-d": daemon.kill, "+d": daemon.start}
        for step in order.split():
            steps[step]()
        shows(daemon, "Before")
        for subtopic, state in ("status", "online"), ("row/1", "Before"), ("health", "ok"):
            broker.await_state(subtopic, state)
        assert description(broker)
        broker.publish("glyphd/hall/alert", "After")
        shows(daemon, "After")


def test_it_may_start_before_both_and_says_so_once(broker, daemon):
    broker.stop()
    daemon.stop()
    with Bridge(broker, daemon) as bridge:
        wait_for(lambda: bridge.log().count("until it works"), 2)
        broker.start()
        broker.await_state("health", "no daemon")
        broker.publish("glyphd/hall/alert", "Waited")
        daemon.start()
        shows(daemon, "Waited")
        assert bridge.log().count("Connection refused") == bridge.log().count("no glyphd") == 1


@pytest.mark.parametrize("payload, shown", [
    (b'a" }\nscreen_keep x', 'a" } screen_keep x'), (b'{"a": "b\\"}\\', '{"a": "b\\"}\\'),
    (b"\0\x1b[2J\rbye", "  [2J bye"), (b"21\xb0 \xfc", "21° ü"), ("é€".encode()[:-1] + b"%s%n", "é%s%n")])
def test_a_payload_is_only_text(broker, daemon, payload, shown):
    with joined(broker, daemon) as bridge:
        broker.publish("glyphd/hall/row/1/set", payload)
        assert (broker.await_state("row/1", bool), daemon.rows()[0]) == (shown, shown)
        for topic in "log", "page/a/set", "alert":
            broker.publish(f"glyphd/hall/{topic}", payload)
        wait_for(lambda: screens(daemon), {"mqtt", "mqtt-log", "mqtt-page-a", "alert-mqtt-0"})
        assert "warning" not in bridge.log()


def test_large_messages_are_cut_or_never_delivered(broker, daemon):
    with joined(broker, daemon) as bridge:
        for topic in "row/1/set", "page/a/set", "log", "alert":
            broker.publish(f"glyphd/hall/{topic}", 'é"\n' * 15_000)
        assert len(broker.await_state("row/1", bool)) <= 255
        assert len(broker.await_state("page/a", bool)) <= 255
        wait_for(lambda: len(screens(daemon)), 4)
        before = memory_kb(bridge.process, "VmHWM")
        for size in 1 << 20, 8 << 20:
            broker.publish("glyphd/hall/row/1/set", "x" * size)
        broker.publish("glyphd/hall/row/1/set", "Small")
        broker.await_state("row/1", "Small")
        assert memory_kb(bridge.process, "VmHWM") < before + 900 and "warning" not in bridge.log()


def test_under_a_flood_the_newest_wins(broker, daemon):
    with joined(broker, daemon):
        broker.flood("glyphd/hall/row/1/set", range(1, 5001))
        shows(daemon, "5000")
        broker.await_state("row/1", "5000")
        assert len(broker.messages("glyphd/hall/row/1")) < 1000
        broker.flood("glyphd/hall/alert", range(1, 501))
        shows(daemon, "500")
        assert len(screens(daemon)) <= 5


ACCEPTED, WRONG_VERSION, WRONG_ID = (bytes([0x20, 2, 0, code]) for code in range(3))


@contextlib.contextmanager
def played_by_hand(broker, daemon):
    """Gives the bridge, and a function that takes its next connection and requires a protocol level."""
    @contextlib.contextmanager
    def attempt(level):
        with listener.accept()[0] as peer:
            peer.settimeout(TIMEOUT_S)
            assert b"MQTT" + bytes([level]) in peer.recv(1000)
            yield peer

    with socket.create_server(("127.0.0.1", free_port())) as listener:
        listener.settimeout(8 + TIMEOUT_S)
        with Bridge(broker, daemon, url=f"mqtt://127.0.0.1:{listener.getsockname()[1]}") as bridge:
            yield bridge, attempt


@pytest.mark.parametrize("refusal", [WRONG_VERSION, WRONG_ID, b"", b"\x20\x03\0\x84\0"])
def test_a_broker_without_mqtt_5_is_asked_again_in_3_1_1(broker, daemon, refusal):
    with played_by_hand(broker, daemon) as (bridge, attempt):
        with attempt(5) as peer:
            peer.send(refusal)
        with attempt(4) as peer:
            peer.send(ACCEPTED)
            assert b"glyphd/hall/alert" in peer.recv(1000)
            assert "Retrying" not in bridge.log()


def test_a_broker_that_ignores_mqtt_5_is_asked_again_and_a_later_one_gets_5(broker, daemon):
    with played_by_hand(broker, daemon) as (bridge, attempt):
        with attempt(5), attempt(4) as peer:
            peer.send(ACCEPTED)
            assert b"glyphd/hall/alert" in peer.recv(1000)
        with attempt(5):
            assert "the connection was lost" in bridge.log()


@pytest.mark.parametrize("access, is_refused", [("read", True), ("write", False)])
def test_rules_that_forbid_only_the_discovery_topic_are_reported(daemon, tmp_path, access, is_refused):
    (tmp_path / "rules").write_text(f"topic readwrite glyphd/#\ntopic {access} homeassistant/#\n")
    port = free_port()
    with Broker(f"listener {port} 127.0.0.1\nallow_anonymous true\nacl_file {tmp_path}/rules") as guarded:
        with joined(guarded, daemon, url=f"mqtt://127.0.0.1:{port}") as bridge:
            guarded.publish("glyphd/hall/row/1/set", "Works")
            shows(daemon, "Works")
            assert (CONFIG in bridge.log() and "write homeassistant/#" in bridge.log()) == is_refused


def test_in_3_1_1_a_description_that_does_not_come_back_is_reported(broker, daemon):
    with played_by_hand(broker, daemon) as (bridge, attempt):
        with attempt(5) as peer:
            peer.send(WRONG_VERSION)
        with attempt(4) as peer:
            peer.send(ACCEPTED)
            wait_for(bridge.log, lambda log: CONFIG in log, 8 + TIMEOUT_S)


def test_a_port_for_websockets_is_named_as_the_cause(daemon):
    port = free_port()
    with Broker(f"listener {port} 127.0.0.1\nprotocol websockets\nsocket_domain ipv4") as broker:
        wait_for(lambda: accepts(port))
        with Bridge(broker, daemon, url=f"mqtt://127.0.0.1:{port}") as bridge:
            log = wait_for(bridge.log, lambda log: "Retrying" in log)
            assert "websockets" in log and "1883" in log and "mqtts" not in log


@pytest.mark.parametrize("password, saved, remark", [
    *(("s3cret é", "\ufeffs3cret é\r\n".encode(code), None) for code in ("utf-8", "utf-16le", "utf-16be")),
    ("s3cret é", "s3cret é".encode("utf-16le"), None), ("s3cret ", b"s3cret \n", None),
    ("s3cret", b"s3cret \n", "ends in a blank"),
    ("s3cret", "s3cret\t\r\n".encode("utf-16"), "ends in a blank"),
    ("s3cret", b" s3cret", "begins with a blank"), ("s3cret", b"\ns3cret\n", "first line is empty"),
    ("s3cret é", b"s3cret \xe9", "not UTF-8"), ("s3cret", "s3cret\xa0".encode(), "no-break")])
def test_a_password_file_as_editors_save_it(daemon, tmp_path, password, saved, remark):
    port = free_port()
    run("mosquitto_passwd", "-c", "-b", tmp_path / "users", "lcd", password.encode())
    (tmp_path / "password").write_bytes(saved)
    with Broker(f"listener {port} 127.0.0.1\npassword_file {tmp_path}/users") as broker:
        with Bridge(broker, daemon, "--password-file", tmp_path / "password",
                    url=f"mqtt://lcd@127.0.0.1:{port}") as bridge:
            wait_for(bridge.log, lambda log: (remark or "connected to the broker") in log)
            assert "s3cret" not in bridge.log()


def certificate(folder, name, *more):
    done = run(*"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes".split(),
               "-subj", f"/CN={name}", "-keyout", folder / f"{name}.key", "-out", folder / name, *more)
    assert done.returncode == 0, done.stderr
    return folder / name


@pytest.mark.parametrize("host, trusts, password, outcome", [
    ("127.0.0.1", "file", "file", None), ("127.0.0.1", "system", "credential", None),
    ("127.0.0.1", "another", "file", "certificate"), ("127.0.0.1", "nothing", "file", "certificate"),
    ("127.0.0.2", "file", "file", "certificate"), ("127.0.0.1", "file", "wrong", "and the password")])
def test_tls_and_passwords(daemon, tmp_path, host, trusts, password, outcome):
    port, ours = free_port(), certificate(tmp_path, "broker", "-addext", "subjectAltName=IP:127.0.0.1")
    run("mosquitto_passwd", "-c", "-b", tmp_path / "users", "lcd", "s3cret word")
    (tmp_path / "password").write_text("wrong" if password == "wrong" else "s3cret word\r\n")
    authorities = {"file": ours, "another": certificate(tmp_path, "other")}
    flags = ["--ca-file", authorities[trusts]] if trusts in authorities else []
    flags += ["--password-file", tmp_path / "password"] * (password != "credential")
    env = os.environ | {"CREDENTIALS_DIRECTORY": str(tmp_path)}
    env |= {"SSL_CERT_FILE": str(ours)} if trusts == "system" else {}
    secure = f"listener {port} {host}\ncertfile {ours}\nkeyfile {ours}.key\npassword_file {tmp_path}/users"
    url = f"mqtts://lcd@{host}:{port}"
    with Broker(secure) as broker, Bridge(broker, daemon, *flags, url=url, env=env) as bridge:
        if outcome:
            wait_for(bridge.log, lambda log: outcome in log)
            assert broker.messages("glyphd/hall/status") == []
        else:
            broker.await_state("status", "online")
            broker.stop(forget=True)
            broker.start()
            broker.await_state("status", "online")
            broker.publish("glyphd/hall/alert", "Secure")
            shows(daemon, "Secure")
        assert "s3cret" not in bridge.log()


def test_a_ca_file_that_is_away_for_a_while_does_not_end_it(daemon, tmp_path):
    port, ours = free_port(), certificate(tmp_path, "broker", "-addext", "subjectAltName=IP:127.0.0.1")
    (trusted := tmp_path / "trusted").symlink_to(ours)
    secure = f"listener {port} 127.0.0.1\ncertfile {ours}\nkeyfile {ours}.key\nallow_anonymous true"
    with Broker(secure) as broker:
        with joined(broker, daemon, "--ca-file", trusted, url=f"mqtts://127.0.0.1:{port}") as bridge:
            trusted.unlink()
            broker.stop(forget=True)
            wait_for(bridge.log, lambda log: "cannot set up" in log)
            trusted.symlink_to(ours)
            broker.start()
            broker.await_state("status", "online")


@pytest.mark.parametrize("flags, words", [
    ("", "--broker and --name"), ("--broker mqtt://lcd:s3cret@127.0.0.1 --name a", "--password-file"),
    ("--broker mqtt://127.0.0.1 --name a --password s3cret", "--password-file"),
    ("--broker mqtt://127.0.0.1 --name a --pasword=s3cret", "unknown option"),
    ("--broker 127.0.0.1 --name a", "mqtt://"), ("--broker mqtt://127.0.0.1:0 --name a", "bad --broker"),
    ("--broker ws://127.0.0.1:9001 --name a", "websockets"),
    ("--broker mqtt://127.0.0.1 --name a --priority high", "foreground"),
    ("--broker mqtt://127.0.0.1 --name all", "bad --name"),
    ("--broker mqtt://127.0.0.1 --name a/#", "bad --name"),
    ("--broker mqtt://127.0.0.1 --name a --ca-file /dev/null", "mqtts://"),
    ("--broker mqtt://lcd@127.0.0.1 --name a --password-file /missing", "No such file")])
def test_wrong_usage(flags, words):
    done = run(GLYPHD_MQTT, *flags.split(), "-s", "/missing")
    assert done.returncode == 2 and words in done.stderr and "s3cret" not in done.stderr


def test_only_the_bridge_links_the_library():
    linked = [b"libmosquitto" in program.read_bytes() for program in (GLYPHD, GLYPHCTL, GLYPHD_MQTT)]
    assert linked == [False, False, True]
