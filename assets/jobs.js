// The browser's side of the queue: what a job's panel shows, and the requests that start and poll a job.
// Dash makes those with `fetch`. It cannot tell how far an upload is, and never polls again after one failure.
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
    jobs.push({ ...job, prefix: `{"output":${JSON.stringify(job.output)},` });
    return (progress, outcome) => {
      const { state, text, fraction } = progress ?? outcome;
      const canCancel = progress && text !== job.reports.sending.text;
      return [state, text, String(fraction ?? 0), Boolean(progress), !canCancel];
    };
  };

  const plainFetch = window.fetch;
  window.fetch = (url, options) => {
    const job = typeof options?.body === "string" && jobs.find(({ prefix }) => options.body.startsWith(prefix));
    if (!job) return plainFetch(url, options);
    return /[?&]cacheKey=/.test(url) ? poll(job, url, options) : start(job, url, options);
  };

  function show(job, report) {
    if (document.getElementById(`${job.name}-job`)) dash.set_props(`${job.name}-report`, { data: report });
  }

  /** An answer such as the server gives when a job ends without results. */
  const ending = (job, outcome) =>
    Response.json({ multi: true, response: {}, sideUpdate: { [`${job.name}-outcome`]: { data: outcome } } });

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
        request.status === 200 ? resolve(new Response(request.response)) : end(request.status === 413 ? tooLarge : lost);
      request.onloadend = () => {
        clearTimeout(silence);
        removeEventListener("click", cancel);
      };
      request.open("POST", url);
      for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
      request.send(body);
      expectNews();
    });
  }

  // Safe to repeat, as the server keeps an outcome for a while. After `patience` it has dropped the job.
  async function poll(job, url, options) {
    const deadline = Date.now() + 1000 * job.patience;
    for (;;) {
      const silence = new AbortController();
      const timer = setTimeout(() => silence.abort(), SILENT_POLL_MS);
      try {
        const answer = await plainFetch(url, { ...options, signal: silence.signal });
        clearTimeout(timer);
        if (answer.status === 200) return new Response(await answer.text());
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
