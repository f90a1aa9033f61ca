FROM python:3.12-slim

WORKDIR /src
COPY . .
RUN pip install --no-cache-dir ".[redis]"

RUN useradd --create-home --uid 10001 jandor
USER 10001
WORKDIR /home/jandor

EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8050/healthz')"]
CMD ["jandor-dashboard", "--host", "0.0.0.0"]
