source tests/profiles/consumers.sh
flamegraph=$(type -P flamegraph.pl || echo /usr/share/perl5/Devel/NYTProf/flamegraph.pl)
[[ -f $flamegraph ]] || need libdevel-nytprof-perl flamegraph.pl

titles() {
    perl "$flamegraph" --countname cycles 2>warnings >flame.svg
    same "$(cat warnings)" ""
    python3 -c 'import xml.etree.ElementTree as t
print("\n".join(e.text for e in t.parse("flame.svg").iter("{http://www.w3.org/2000/svg}title")))' >titles
}

counted --format folded | titles
holds titles '^START \(297 cycles'
holds titles '^STEM \(180 cycles'
holds titles '^TIP \(72 cycles'
holds titles '^TIP \(6 cycles'

names --format folded | titles
holds titles '^./script..script.document.* \(297 cycles'
holds titles '^\(1\):a&b.* \(180 cycles'
