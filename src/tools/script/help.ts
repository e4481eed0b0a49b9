/** The part of `dft3270 script --help` that describes s3270's options. */
export const S3270_OPTIONS_HELP = `
HOST is [PREFIX:]...[LU@]NAME[:PORT][=ACCEPT], a tn3270:// or telnet:// URI, or a session file, NAME.s3270.
A prefix is one of A, B, C, L, N, P, S, T and Y.
With --gateway, an access token is taken from DFT3270_TOKEN.

s3270 options:
  -model MODEL             2 to 5, 3290, or a name such as 3279-4-E (default: 4, or what the gateway suggests)
  -oversize COLSxROWS      a custom screen size, such as 160x62
  -codepage NAME           the host's code page, such as cp037 (the default) or bracket; also -charset
  -tn NAME                 the terminal type to give the host
  -port PORT               for a host that names none
  -connecttimeout SECONDS  how long a host may take to answer
  -loginmacro ACTIONS      what to do after each Connect
  -set NAME[=VALUE], -clear NAME, -xrm 's3270.NAME: VALUE'
                           change a setting; Set() lists them
  -scriptport [ADDR:]PORT  take scripts on this port, and not on stdin
  -scriptportonce          end when the first of them does
  -httpd [ADDR:]PORT       take actions by HTTP
  -socket                  take scripts on the Unix socket /tmp/x3sck.PID
  -callback [ADDR:]PORT    connect to a script that listens
  -cookiefile FILE         the secret that clients of a port must give; it is made if there is none
  -proxy TYPE:HOST[:PORT]  reach hosts through this proxy
  -4, -6                   use only that version of IP
  -nvt                     begin in line mode
  -v                       print the version
  -trace, -tracefile FILE  as --trace
  -cafile FILE, -cadir FOLDER, -accepthostname NAME, -noverifycert, -verifycert
                           which hosts to trust over TLS
  -certfile FILE, -chainfile FILE, -keyfile FILE, -keypasswd string:TEXT|file:FILE,
  -certfiletype pem|asn1, -keyfiletype pem|asn1
                           a client certificate
  -utf8, -script           accepted, and always so`;
