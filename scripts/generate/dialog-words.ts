import { KeyKind, type Key } from "../../idl/keys.ts";

/** `&` marks an access key. */
export type Words = readonly [english: string, chinese: string];

export interface Group {
  readonly title: Words;
  /** By the lower-case name of the key. */
  readonly labels: Readonly<Record<string, Words>>;
}

export const MAIN_GROUPS: readonly Group[] = [
  {
    title: ["Data Source", "数据源"],
    labels: { dsn: ["DSN &Name", "数据源名称(&N)"], description: ["D&escription", "描述(&E)"] },
  },
  {
    title: ["Connection", "连接"],
    labels: {
      server: ["&Server", "服务器(&S)"],
      port: ["P&ort", "端口(&O)"],
      uid: ["&User", "用户名(&U)"],
      pwd: ["&Password", "密码(&P)"],
    },
  },
  {
    title: ["Options", "选项"],
    labels: {
      istablemodel: ["Table &Model", "表模型(&M)"],
      database: ["&Database", "数据库(&D)"],
      timestamps: ["S&how times as dates", "将时间显示为日期(&H)"],
      loglevel: ["&Log Level", "日志级别(&L)"],
      sessiontimeoutms: ["Session T&imeout (ms)", "会话超时（毫秒）(&I)"],
      batchsize: ["&Batch Size", "批量大小(&B)"],
    },
  },
];

/** Holds every other key. One that has no label here shows its name. */
export const ADVANCED: Group = {
  title: ["&Advanced", "高级(&A)"],
  labels: {
    connecttimeoutms: ["Connect Timeout (ms)", "连接超时（毫秒）"],
    ssl: ["En&crypt with TLS", "使用 TLS 加密(&C)"],
    sslca: ["CA &File", "CA 证书文件(&F)"],
    sslcert: ["Client Certificate File", "客户端证书文件"],
    sslkey: ["Client &Key File", "客户端私钥文件(&K)"],
    sslverify: ["&Verify Server", "服务器验证(&V)"],
    protocol: ["P&rotocol", "协议(&R)"],
    timezone: ["Time &Zone", "时区(&Z)"],
    labels: ["Column Labels", "列标签"],
    readonly: ["Read Only", "只读"],
    widetext: ["&Wide Text", "宽字符文本(&W)"],
    textsize: ["Te&xt Size", "文本长度(&X)"],
    blobsize: ["BLOB Size", "BLOB 长度"],
    charset: ["Character Set", "字符集"],
    logfile: ["Lo&g File", "日志文件(&G)"],
  },
};

export const LOG_LEVELS: readonly Words[] = [
  ["Off", "关闭"],
  ["Error", "错误"],
  ["Warning", "警告"],
  ["Info", "信息"],
  ["Trace", "跟踪"],
];

export const BUTTONS = {
  ID_TEST: ["&Test Connection", "测试连接(&T)"],
  IDOK: ["OK", "确定"],
  IDCANCEL: ["Cancel", "取消"],
} as const;

export const BROWSE: Words = ["Browse…", "浏览…"];

export const PHRASES: Readonly<Record<string, Words>> = {
  font: ["Segoe UI", "Microsoft YaHei UI"],
  setup_title: ["Apache IoTDB Data Source", "Apache IoTDB 数据源"],
  prompt_title: ["Connect to Apache IoTDB", "连接到 Apache IoTDB"],
  testing: ["&Testing…", "正在测试(&T)…"],
  connected: ["Connected. The server's version is:", "连接成功。服务器版本："],
  not_connected: ["The connection failed.", "连接失败。"],
  not_listed: ["The databases cannot be listed. You can still type a name.", "无法列出数据库。仍可直接输入名称。"],
  pem_files: ["Certificates and keys", "证书和私钥"],
  all_files: ["All files", "所有文件"],
  password_lost: [
    "The stored password cannot be decrypted by this user on this computer. Type it again.",
    "当前用户无法在此计算机上解密已保存的密码。请重新输入密码。",
  ],
};

function chineseNeed(key: Key | undefined): string {
  if (!key) return "须为 1 到 32 个字符，不含 []{}(),;?*=!@\\，且不能与现有数据源重名";
  if (key.kind === KeyKind.Integer)
    return `须为${isFinite(key.maximum) ? ` ${key.minimum} 到 ${key.maximum} ` : `不小于 ${key.minimum} `}的整数`;
  if (key.kind === KeyKind.Servers) return "须为主机名或地址，可加 :端口，多个之间用英文逗号分隔";
  if (key.kind === KeyKind.Zone) return "须为 UTC、+08:00 这样的偏移量，或 Asia/Shanghai 这样的名称";
  return key.kind === KeyKind.File && key.name.startsWith("ssl") ? "需要启用 TLS 加密" : "的值无效";
}

/** Heads the core's complaint, which is in English, so the Chinese says what the field takes. */
export function adviceFor(label: Words, key: Key | undefined): Words {
  const [english, chinese] = label.map((text) => text.replace(/\(&.\)|&/, ""));
  return [`Check the field ${english}.`, `“${chinese}”${chineseNeed(key)}。`];
}
