# Any image with Python 3.11 or later and its venv module will do.
ARG BASE=python:3.12-slim

FROM ${BASE} AS build
ARG PIP_INDEX_URL
ARG PIP_NO_INDEX
ARG PIP_FIND_LINKS
COPY pyproject.toml README.md /source/
COPY relaysim /source/relaysim
RUN python3 -m venv /opt/relaysim \
    && /opt/relaysim/bin/pip install --quiet --disable-pip-version-check --no-cache-dir /source \
    && /opt/relaysim/bin/pip uninstall --quiet --yes pip setuptools

FROM ${BASE}
COPY --from=build /opt/relaysim /opt/relaysim
# A new volume mounted here takes this owner.
RUN install -d -o 10001 -g 20 /var/lib/relaysim
# A fixed socket that any --user can make, so that the health check finds it whatever the bench file says.
ENV PATH=/opt/relaysim/bin:$PATH \
    RELAYSIM_CONTROL=/tmp/relaysim.sock
# 20 is dialout on Debian and Ubuntu hosts, where it owns the adapters.
USER 10001:20
EXPOSE 5020
HEALTHCHECK --interval=30s --timeout=10s --start-period=10s CMD ["relaysim", "status"]
ENTRYPOINT ["relaysim"]
CMD ["run", "--tcp", "0.0.0.0:5020"]
