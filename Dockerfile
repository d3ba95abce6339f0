FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/fleetcadence \
 && /opt/fleetcadence/bin/pip install --no-cache-dir --constraint constraints.txt ".[postgres]"

FROM python:3.11-slim
COPY --from=build /opt/fleetcadence /opt/fleetcadence
# A new volume takes its owner from this folder.
RUN useradd --uid 10001 --home-dir /data --no-create-home fleetcadence \
 && install --directory --owner fleetcadence --mode 700 /data
ENV PATH=/opt/fleetcadence/bin:$PATH FLEETCADENCE_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["fleetcadence", "serve", "--host", "0.0.0.0", "--port", "8000"]
