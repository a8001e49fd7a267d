method Double(n: nat) returns (sum: int)
  ensures sum == 2 * n
{
  sum := 0;
  var i := 0;
  while i < n
    invariant 0 <= i <= n && sum == 2 * i
  {
    sum := sum + 2;
    i := i + 1;
  }
}

method Max(a: int, b: int) returns (m: int)
  ensures m >= a && m >= b
{
  m := a;
}
