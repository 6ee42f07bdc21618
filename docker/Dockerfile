# From the repository's root: docker build -f docker/Dockerfile -t hyperdense .

FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY LICENSE README.md pyproject.toml ./
COPY core core
COPY plugins plugins
COPY adapters adapters
RUN python -m venv /opt/hyperdense \
    && /opt/hyperdense/bin/pip install --no-cache-dir ".[cluster,excel,plot]"

FROM python:3.11-slim-bookworm
ENV PATH=/opt/hyperdense/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/hyperdense \
    MPLCONFIGDIR=/tmp/matplotlib
RUN useradd --create-home --uid 1000 hyperdense \
    && install -d -o hyperdense /data /var/cache/hyperdense
COPY --from=build /opt/hyperdense /opt/hyperdense
COPY docker/compile_kernels.py /opt/hyperdense/
USER 1000
# numba passes over a cache that it cannot write, and `docker run --user` may name anyone.
RUN python /opt/hyperdense/compile_kernels.py \
    && chmod -R a+rwX /var/cache/hyperdense
WORKDIR /data
ENTRYPOINT ["hyperdense"]
CMD ["--help"]
