// The server cuts off a file that is too large, which a browser shows only as a lost connection.
const input = document.querySelector("[data-most-bytes]");
const mostBytes = Number(input.dataset.mostBytes);
const sending = document.getElementById("sending");

input.form.addEventListener("submit", (event) => {
  const size = input.files[0]?.size ?? 0;
  input.setCustomValidity(
    size > mostBytes ? `The file is larger than the limit of ${mostBytes / 1e6} MB.` : "",
  );
  if (input.validity.customError) {
    input.reportValidity();
    event.preventDefault();
    event.stopPropagation();
  } else if (size) {
    sending.textContent = "Sending the file…";
  }
});
addEventListener("pageshow", () => (sending.textContent = ""));
