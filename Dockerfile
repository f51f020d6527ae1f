ARG BASE_IMAGE=docker.io/library/python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS build
COPY . /source
RUN python3 -m venv /opt/myophony \
    && offline=$(ls /source/wheels/*.whl >/dev/null 2>&1 && echo --no-index || true) \
    && /opt/myophony/bin/pip install --no-cache-dir --quiet $offline \
        --find-links /source/wheels --constraint /source/constraints.txt /source

FROM ${BASE_IMAGE}
# PortAudio and its route to PulseAudio, for a sound card that is passed into the container.
RUN (dpkg --status libportaudio2 libasound2-plugins >/dev/null 2>&1 \
        || (apt-get update && apt-get install -y --no-install-recommends \
            libportaudio2 libasound2-plugins && rm -rf /var/lib/apt/lists/*)) \
    && useradd --create-home --uid 1000 myophony \
    && install -d -o myophony -g myophony /data
COPY --from=build /opt/myophony /opt/myophony
ENV PATH=/opt/myophony/bin:$PATH MYOPHONY_DATA_DIR=/data
USER myophony
ENTRYPOINT ["myophony"]
