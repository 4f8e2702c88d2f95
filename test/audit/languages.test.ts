import { beforeAll, expect, test } from 'vitest';
import { loadParser } from '../../src/languages/grammars';
import { auditFix, summaryOf } from './support';

beforeAll(loadParser);

const CASES = [
  [
    'a.py',
    'class Order:\n    coupon: Coupon | None\n\n    def label(self):\n«→        if self.coupon is None:\n            return ""\n»        return self.coupon.code\n',
    'loose-optional Order.coupon [inferred]',
  ],
  [
    'a.py',
    'def name(text):\n    data = json.loads(text)\n    return data«["name"]→.get("name", "")»\n',
    'external-shape data in name [inferred]',
  ],
  [
    'a.py',
    'def size(value: Any):\n«→    if not isinstance(value, str):\n        return 0\n»    return value.count("a")\n',
    'any-workaround size(value) [inferred]',
  ],
  [
    'a.py',
    'def share(people: int):\n«→    if people <= 0:\n        raise ValueError()\n»    return 1 / people\n',
    'rejecting-signature share(people) [partial] [inferred]',
  ],
  ['a.py', 'async def close(db):\n    «→await »db.save()\n', 'lost-promise save() in close [inferred]'],
  [
    'a.py',
    'STOPPED = "cancelled"\n\ndef is_over(status: str):\n    return status == "«canceled→cancelled»"\n',
    'broad-union is_over(status) [inferred]',
  ],
  ['a.py', 'def last(items):\n    return len(items)«→ - 1»\n'],
  ['a.py', 'def words(text: str):\n«→    if not text:\n        return []\n»    return text.split()\n'],
  ['a.py', '«→async »def save():\n    pass\n\nasync def close():\n    «→await »save()\n'],
  [
    'A.kt',
    'class Cart(val user: User?) {\n    fun name(): String {\n        return user«!!.name→?.name ?: ""»\n    }\n}\n',
    'loose-optional Cart.user [inferred]',
  ],
  [
    'A.kt',
    'fun show(item: Item) {\n    val video = item «as Video→as? Video ?: return»\n    play(video)\n}\n',
    'missing-narrowing show(item) [inferred]',
  ],
  [
    'A.kt',
    'class Tabs {\n    var selected = -1\n    fun close() {\n«→        if (selected == -1) return\n»        remove(selected)\n    }\n}\n',
    'sentinel Tabs.selected [inferred]',
  ],
  [
    'A.kt',
    'data class Ui(val isLoading: Boolean, val error: String?)\n\nfun start(ui: Ui): Ui {\n    return ui.copy(isLoading = true«→, error = null»)\n}\n',
    'invalid-combination Ui.error [inferred]',
  ],
  [
    'A.kt',
    'data class Ui(val isBold: Boolean, val title: String?)\n\nfun bold(ui: Ui): Ui {\n    return ui.copy(isBold = true«→, title = null»)\n}\n',
  ],
  [
    'A.swift',
    'struct Post {\n  var url: URL?\n  func open() {\n«→    guard let link = url else { return }\n»    show(«url!→link»)\n  }\n}\n',
    'loose-optional Post.url [inferred]',
  ],
  [
    'A.swift',
    'class Model {\n  var isLoading = false\n  var error: Error?\n  func start() {\n    isLoading = true\n«→    error = nil\n»  }\n}\n',
    'invalid-combination Model.error [inferred]',
  ],
  [
    'A.swift',
    'func show(cell: Any) {\n  «let→guard let» row = cell «as! Row→as? Row else { return }»\n  draw(row)\n}\n',
    'missing-narrowing show(cell) [inferred]',
  ],
  [
    'A.kt',
    '@Serializable\ndata class Book(val authors: List<String>«→ = emptyList()»)\n',
    'external-shape Book.authors [partial] [inferred]',
  ],
  [
    'A.swift',
    'struct Book: Decodable {\n  let title: String«→?»\n}\n',
    'external-shape Book.title [partial] [inferred]',
  ],
  ['A.swift', 'struct Book {\n  let title: String«→?»\n}\n'],
  ['A.swift', 'func isAdult(age: Int) -> Bool {\n  return age «>→>=» 18\n}\n'],
];

test.each(CASES.map(([file, source, ...expected]) => [file, expected[0] ?? 'nothing', source, expected]))(
  'a fix of %s shows %s',
  (file, _, source, expected) => {
    expect(summaryOf(auditFix('fix: repair it', { [file]: source }))).toEqual(expected);
  },
);

test('a field is found again at HEAD, with its type', () => {
  const { findings, notes } = auditFix('fix: repair it', { 'a.py': CASES[0][1] });
  expect(findings).toMatchObject([
    { atHead: 'present', location: { line: 2 }, type: { name: 'Order', line: 1 } },
  ]);
  expect(notes).toEqual([expect.stringContaining('syntax alone')]);
});
