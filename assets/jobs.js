// The browser's side of the queue: what a job's panel shows, and the requests that start and poll a job.
// requests.js hands those over from Dash, which cannot tell how far an upload is, and never polls again after one failure.
(() => {
  const dash = (window.dash_clientside ??= {});
  const jandor = (dash.jandor ??= {});

  const LARGE_BYTES = 200_000; // a smaller request is sent too soon to show its progress
  const SILENT_START_MS = 60_000;
  const SILENT_POLL_MS = 10_000;
  const RETRY_MS = 1000;
  const jobs = [];

  /** Declares a job, from components/jobs/panel.py, and returns the callback that fills its panel. */
  jandor.job = (job) => {
    jobs.push(job);
    jandor.keep([`${job.name}-report.data`, `${job.name}-outcome.data`]);
    return (progress, outcome) => {
      const { state, text, fraction } = progress ?? outcome;
      const canCancel = progress && text !== job.reports.sending.text;
      return [state, text, String(fraction ?? 0), Boolean(progress), !canCancel];
    };
  };

  /** Takes back a job's "Done", once its result is no longer the one on screen. */
  jandor.forgetJob = (name) => {
    const { state } = window.dash_component_api.getLayout(`${name}-outcome`).props.data;
    if (state === "done") dash.set_props(`${name}-outcome`, { data: jobs.find((job) => job.name === name).reports.idle });
  };

  /** The answer to a request, if its `output` is a job's. */
  jandor.carryJob = (output, url, options, send) => {
    const job = jobs.find((each) => each.output === output);
    return job && (/[?&]cacheKey=/.test(url) ? poll(job, send) : start(job, url, options)).then((data) => deliver(job, data));
  };

  // Dash drops the outputs of a callback whose page was ever left, but it still makes side updates.
  async function deliver(job, data) {
    if (!data.response) return jandor.response(data);
    await jandor.whenShown(job.target);
    return jandor.response({ ...data, response: {}, sideUpdate: { ...data.response, ...data.sideUpdate } });
  }

  function show(job, report) {
    if (document.getElementById(`${job.name}-job`)) dash.set_props(`${job.name}-report`, { data: report });
  }

  /** An answer such as the server gives when a job ends without results. */
  const ending = (job, outcome) => ({ multi: true, response: {}, sideUpdate: { [`${job.name}-outcome`]: { data: outcome } } });

  // Sent once: a second start would be a second job.
  function start(job, url, { headers, body }) {
    const { sending, lost, tooLarge, cancelled } = job.reports;
    job.sending?.abort(); // Dash has stopped listening for its answer
    const request = (job.sending = new XMLHttpRequest());
    return new Promise((resolve) => {
      let silence;
      const end = (outcome) => {
        resolve(ending(job, outcome));
        request.abort();
      };
      const expectNews = () => {
        clearTimeout(silence);
        silence = setTimeout(() => end(lost), SILENT_START_MS);
      };
      const cancel = ({ target }) => target.closest(`#${job.name}-cancel`) && end(cancelled);
      if (body.length > LARGE_BYTES) {
        request.upload.onprogress = ({ loaded, total }) => {
          expectNews();
          const text = `Uploading, ${Math.floor((100 * loaded) / total)}%`;
          show(job, loaded < total ? { state: "waiting", text, fraction: loaded / total } : sending);
        };
        addEventListener("click", cancel);
      }
      request.onerror = () => end(lost);
      request.onload = () =>
        request.status === 200 && request.response ? resolve(request.response) : end(request.status === 413 ? tooLarge : lost);
      request.onloadend = () => {
        clearTimeout(silence);
        removeEventListener("click", cancel);
      };
      request.open("POST", url);
      request.responseType = "json";
      for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
      request.send(body);
      expectNews();
    });
  }

  // Safe to repeat, as the server keeps an outcome for a while. After `patience` it has dropped the job.
  async function poll(job, send) {
    const deadline = Date.now() + 1000 * job.patience;
    for (;;) {
      const silence = new AbortController();
      const timer = setTimeout(() => silence.abort(), SILENT_POLL_MS);
      try {
        const answer = await send(silence.signal);
        clearTimeout(timer);
        if (answer.status === 200) return await answer.json();
        if (answer.status < 500 && ![408, 429].includes(answer.status)) break;
      } catch {
        clearTimeout(timer);
      }
      if (Date.now() > deadline) break;
      show(job, job.reports.retrying);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    return ending(job, job.reports.lost);
  }
})();
