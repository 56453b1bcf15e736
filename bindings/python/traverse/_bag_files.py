"""The containers that ROS records into. Each lists its topics and streams undecoded messages."""

from __future__ import annotations

import heapq
import io
import itertools
import math
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from mcap.reader import make_reader
from rosbags import rosbag1, rosbag2
from rosbags.rosbag1.reader import Header, RecordType, read_bytes, read_uint32


class Channel(NamedTuple):
    """Several may share a topic."""

    topic: str
    type: str
    encoding: str
    messages: int


class Raw(NamedTuple):
    topic: str
    nanoseconds: int
    data: bytes


class Container(Protocol):
    format: str
    remedy: str  # for a damaged one

    def open(self, path: Path, stack: ExitStack) -> list[Channel]: ...
    def read(self, topics: Collection[str]) -> Iterator[Raw]:
        """In the order of their recording."""


class _ChunkReader(rosbag1.Reader):
    def read_index_data(self, *_: Any) -> None:
        """The index of single messages grows with the bag, and old recorders gave it wrong lengths.

        The index of chunks is enough.
        """


class Ros1:
    format = "rosbag1"
    remedy = "'rosbag reindex' may save a part"

    def open(self, path: Path, stack: ExitStack) -> list[Channel]:
        reader = self._reader = stack.enter_context(_ChunkReader(path))
        counts: Counter[int] = Counter()
        for chunk in reader.chunk_infos:
            counts.update(chunk.connection_counts)
        return [Channel(c.topic, c.msgtype, "ros1", counts[c.id]) for c in reader.connections]

    def read(self, topics: Collection[str]) -> Iterator[Raw]:
        wanted = {c.id: c.topic for c in self._reader.connections if c.topic in topics}
        chunks = [c for c in self._reader.chunk_infos if wanted.keys() & c.connection_counts]
        chunks.sort(key=lambda chunk: chunk.start_time)
        waiting: list[tuple[int, int, Raw]] = []  # since chunks may overlap in time
        arrivals = itertools.count()
        for chunk, following in itertools.zip_longest(chunks, chunks[1:]):
            for raw in self._unpack(chunk.pos, wanted):
                heapq.heappush(waiting, (raw.nanoseconds, next(arrivals), raw))
            while waiting and waiting[0][0] <= (following.start_time if following else math.inf):
                yield heapq.heappop(waiting)[-1]

    def _unpack(self, position: int, topics: dict[int, str]) -> Iterator[Raw]:
        chunk, file = self._reader.chunks[position], self._reader.bio
        assert file
        file.seek(chunk.datapos)
        content = chunk.decompressor(read_bytes(file, chunk.datasize))
        records = io.BytesIO(content)
        while records.tell() < len(content):
            header = Header.read(records)
            data = read_bytes(records, read_uint32(records))
            is_message = header.get_uint8("op") == RecordType.MSGDATA
            if is_message and (topic := topics.get(header.get_uint32("conn"))):
                yield Raw(topic, header.get_time("time"), data)


class Ros2:
    """A folder, or a bare SQLite file."""

    format = "rosbag2"
    remedy = "copy it again, or try 'ros2 bag reindex'"

    def open(self, path: Path, stack: ExitStack) -> list[Channel]:
        self._reader = stack.enter_context(rosbag2.Reader(path))
        return [Channel(c.topic, c.msgtype, "cdr", c.msgcount) for c in self._reader.connections]

    def read(self, topics: Collection[str]) -> Iterator[Raw]:
        wanted = [c for c in self._reader.connections if c.topic in topics]
        for connection, time, data in self._reader.messages(wanted):
            yield Raw(connection.topic, time, data)


class Mcap:
    """A bare file of any profile; rosbags takes only that of ROS 2."""

    format = "mcap"
    remedy = "'mcap recover' may save a part"

    def open(self, path: Path, stack: ExitStack) -> list[Channel]:
        file = stack.enter_context(path.open("rb"))
        self._reader = make_reader(file, validate_crcs=True)
        summary = self._reader.get_summary()
        self._indexed = bool(summary and summary.chunk_indexes)
        if summary and summary.statistics and summary.schemas and summary.channels:
            counts = summary.statistics.channel_message_counts
            return [
                Channel(*_kind(summary.schemas.get(c.schema_id), c), counts.get(c.id, 0))
                for c in summary.channels.values()
            ]
        found = self._reader.iter_messages(log_time_order=False)
        kinds = Counter(_kind(schema, channel) for schema, channel, _ in found)
        return [Channel(*kind, count) for kind, count in kinds.items()]

    def read(self, topics: Collection[str]) -> Iterator[Raw]:
        # Without an index, sorting would hold the whole file in memory.
        found = self._reader.iter_messages(topics, log_time_order=self._indexed)
        for _, channel, message in found:
            yield Raw(channel.topic, message.log_time, message.data)


def _kind(schema: Any, channel: Any) -> tuple[str, str, str]:
    return channel.topic, schema.name if schema else "", channel.message_encoding


def container_of(path: Path) -> Container | None:
    if path.is_dir():
        return Ros2() if (path / "metadata.yaml").exists() else None
    with path.open("rb") as file:
        start = file.read(16)
    kinds: dict[bytes, type[Container]] = {b"#ROSBAG": Ros1, b"\x89MCAP": Mcap, b"SQLite": Ros2}
    return next((kind() for magic, kind in kinds.items() if start.startswith(magic)), None)
