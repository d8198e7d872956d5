# The app for Home Assistant OS. The Supervisor builds it on the machine that runs it.
FROM debian:trixie-slim AS python
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates python3 \
    && rm -rf /var/lib/apt/lists/*

# spidev has no wheel, and the compiler stays behind in this stage.
FROM python AS libraries
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev python3-dev python3-venv
COPY requirements.txt /
RUN python3 -m venv /opt/venv && /opt/venv/bin/pip install --no-cache-dir -r /requirements.txt

FROM python
COPY --from=libraries /opt/venv /opt/venv
COPY ledchain /opt/bridge/ledchain
# Each start has a new container, which would compile it all again.
RUN python3 -m compileall -q /opt/bridge
ENV PYTHONPATH=/opt/bridge
CMD ["/opt/venv/bin/python", "-m", "ledchain.supervised", "--supervisor", "http://supervisor"]
