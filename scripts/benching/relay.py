"""`python3 -m benching.relay SECONDS PORT TO_PORT` delays each direction of loopback connections."""

import asyncio
import sys
from contextlib import suppress


async def carry(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, delay: float) -> None:
    """Goes on reading while pieces wait, as a long wire does."""
    loop = asyncio.get_running_loop()
    pieces: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

    async def receive() -> None:
        with suppress(OSError):
            while piece := await reader.read(1 << 20):
                pieces.put_nowait((loop.time() + delay, piece))
        pieces.put_nowait((loop.time() + delay, b""))

    async def deliver() -> None:
        while True:
            due, piece = await pieces.get()
            await asyncio.sleep(due - loop.time())
            if not piece:
                return writer.close()
            writer.write(piece)

    await asyncio.gather(receive(), deliver())


async def relay(delay: float, port: int, to_port: int) -> None:
    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", to_port)
        # A new connection costs a round trip, for its handshake.
        await asyncio.sleep(2 * delay)
        await asyncio.gather(carry(reader, far_writer, delay), carry(far_reader, writer, delay))

    await (await asyncio.start_server(connect, "127.0.0.1", port)).serve_forever()


if __name__ == "__main__":
    asyncio.run(relay(float(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])))
